import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const NAMESPACES = 'xmlns:if="ant:if" xmlns:git="urn:other" xmlns:my="urn:mine"';
const evaluate = (body, options = {}, files = {}) =>
  evaluateBuildFile(
    join(folder({ ...files, "build.xml": `<project ${NAMESPACES}>\n${body}</project>` }), "build.xml"),
    options,
  );
const set = (name, value = "1") => `<property name="${name}" value="${value}"/>`;

const use = (name) => `<echo>\${${name}}</echo>`;

/** Each slip as its level, its name, the suggestion, and the task that may set it. */
const slipsOf = async (build) =>
  (await build.check()).map(({ error, suggestion, isError, maybeSetBy }) =>
    [
      isError ? "error" : "warning",
      error.property ?? error.code,
      suggestion ?? [],
      maybeSetBy ? `by ${maybeSetBy.task}` : [],
    ]
      .flat()
      .join(" "),
  );

const files = {
  "f.properties": "key=${build.dri}",
  "p.properties": "color=red",
  "res/p.properties": "color=${tint}",
  "res/f.properties": "key=1",
  "v.xml": "<color><red>1</red></color>",
  "lib.xml": `<antlib><macrodef name="m"><sequential>${set("from.lib")}${use("biuld.dir")}</sequential></macrodef></antlib>`,
};
const check = async (body) =>
  slipsOf(await evaluate(`${set("build.dir")}<target name="never">${body}</target>`, {}, files));

test.each([
  [use("biuld.dir"), ["error biuld.dir build.dir"]],
  [
    `<macrodef name="m"><sequential><mkdir dir="\${build.di}"/></sequential></macrodef>`,
    ["error build.di build.dir"],
  ],
  [use("release"), ["warning release"]],
  [`${set("port1")}${use("port2")}`, ["warning port2"]],
  [`<path id="libs"/>${use("toString:lib")}`, ["error toString:lib toString:libs"]],
  ["<echo>${open</echo>", ["error SYNTAX"]],
  [`<property file="f.properties"/>${use("key")}`, ["error build.dri build.dir"]],
  [
    `<fail unless="build.dirs"/><condition property="x"><isset property="y"/></condition>${use("build.dirs")}${use("y")}`,
    [],
  ],
  [
    `<property environment="env"/><exec outputproperty="rev"/><tstamp prefix="t"/>${["env.ANY", "rev", "t.DSTAMP", "java.vendor"].map(use).join("")}`,
    [],
  ],
  [
    `<antcall target="x"><param name="given" value="1"/></antcall>${use("given")}<echo>$\${text}</echo><script>\${js}</script>`,
    [],
  ],
  [
    `<macrodef name="m"><attribute name="n"/><sequential>${set("@{n}.dir")}</sequential></macrodef><m n="lib"/>${use("lib.dir")}${use("lob.dir")}`,
    ["error lob.dir lib.dir"],
  ],
  [`<typedef file="lib.xml"/><m/>${use("from.lib")}`, ["error biuld.dir build.dir"]],
])("%s", async (body, expected) => expect(await check(body)).toEqual(expected));

test.each([
  '<fail if="mail.use"/>',
  '<echo if:set="mail.use"/>',
  '<condition property="x"><isset property="mail.use"/></condition>',
  '<condition property="x"><ispropertytrue property="mail.use"/></condition>',
  '<local name="mail.use"/>',
  '<replace><replacefilter property="mail.use"/></replace>',
  '<echo message="${mail.use}${mail.use}"/>',
])("a name that nothing sets is not suggested: %s", async (body) => {
  expect(await check(body + use("mail.user"))).toContain("warning mail.user");
});

describe("a step that may set a name is told", () => {
  test.each([
    ['<copy file="v.in" tofile="${build.dir}/v"/><property file="${build.dir}/v"/>', "warning a.b by copy"],
    ['<loadproperties srcfile="gen/v"/><unzip src="a.zip" dest="gen"/>', "warning a.b by unzip"],
    ['<exec executable="./configure"/><property file="made"/>', "warning a.b by exec"],
    ['<echo file="p.properties">a.b=1</echo><property file="p.properties"/>', "warning a.b by echo"],
    ['<fail unless="stage"/><property file="${stage}.properties"/>', "warning a.b by property"],
    ['<property resource="r"/>', "warning a.b by property"],
    ['<get src="x" dest="i.xml"/><import file="i.xml" optional="true"/>', "warning a.b by get"],
    ["<script/>", "warning a.b by script"],
    ["<sequential><my:task/></sequential>", "warning a.b by task"],
    ['<property file="none"/><copy file="v.in" tofile="other"/>', "warning a.b"],
    ['<property url="http://example.org/" prefix="p"/><hostinfo prefix="h"/>', "warning a.b"],
    ['<macrodef name="m"><element name="e"/><sequential><e/></sequential></macrodef><m/>', "warning a.b"],
  ])("%s", async (body, expected) => expect(await check(body + use("a.b"))).toEqual([expected]));
});

describe("a name under a foreign task's own prefix is no error", () => {
  test.each([
    ['<my:info prefix="git"/>', "warning git.commit git.commits by info"],
    ['<my:info propertyPrefix="git."/>', "warning git.commit git.commits by info"],
    ['<my:info id="git"/>', "warning git.commit git.commits by info"],
    ["<git:info/>", "warning git.commit git.commits by info"],
    ["<my:info/>", "error git.commit git.commits by info"],
  ])("%s", async (task, expected) => {
    expect(await check(set("git.commits") + task + use("git.commit"))).toEqual([expected]);
  });

  test("and is expected, if the task is given that prefix", async () => {
    expect(await check(`<my:info prefix="git_"/>${use("git_branch")}`)).toEqual([]);
  });
});

describe("a name that a skipped task is likely to set is no error", () => {
  const load = '<property file="cur.properties"/>';
  const copyAll =
    '<copy todir="out"><fileset dir="res"/><filterchain><expandproperties/></filterchain></copy>';
  test.each([
    [`<copy file="p.properties" tofile="cur.properties"/>${load}`, "warning color colors by copy"],
    [
      '<copy file="p.properties" todir="gen"/><loadproperties srcfile="gen/p.properties"/>',
      "warning color colors by copy",
    ],
    [`<echo file="cur.properties">color=red</echo>${load}`, "warning color colors by echo"],
    [`<get src="x" dest="cur.properties"/>${load}`, "warning color colors by get"],
    [`<exec executable="x" output="cur.properties"/>${load}`, "warning color colors by exec"],
    ['<my:ver output="color"/>', "warning color colors by ver"],
    ['<my:ver><out to="color"/></my:ver>', "warning color colors by ver"],
    [`<copy file="f.properties" tofile="cur.properties"/>${load}`, "error color colors by copy"],
    [`<echo file="cur.properties">colors=1</echo>${load}`, "error color colors by echo"],
    [`<delete file="cur.properties"/>${load}`, "error color colors by delete"],
    [`<exec executable="x"/>${load}`, "error color colors by exec"],
    [`<my:lint><fileset dir="."/></my:lint>${load}`, "error color colors by lint"],
    [`<get src="x" dest="cur.properties"/>${load}${use("colors")}`, "warning color colors by get"],
    [`<get src="x" dest="cur.properties"/>${load}${use("colors").repeat(2)}`, "error color colors by get"],
    [
      `<echo file="cur.properties">color=red</echo>${load}${use("colors").repeat(2)}`,
      "warning color colors by echo",
    ],
    ['<my:ver output="other"/>', "error color colors by ver"],
    [
      `<copy file="p.properties" todir="\${user.x}/a"/><fail unless="user.x"/><property file="b/a/p.properties"/>`,
      "warning color colors by copy",
    ],
    [
      `<copy file="p.properties" todir="\${user.x}/a"/><fail unless="user.x"/><property file="b/a/q.properties"/>`,
      "error color colors by copy",
    ],
    [`${copyAll}<property file="out/p.properties"/>`, "warning color colors by copy"],
    [`${copyAll}<property file="out/f.properties"/>`, "error color colors by copy"],
    [`${copyAll}<property file="out/none.properties"/>`, "error color colors by copy"],
    [`<unzip src="a.zip" dest="out"/><property file="out/v"/>`, "warning color colors by unzip"],
    [
      `<unzip src="a.zip" dest="out"/><echo file="out/v">a=1</echo><property file="out/v"/>`,
      "error color colors by echo",
    ],
    [`<unzip src="a.zip" dest="."/>${load}`, "error color colors by unzip"],
    [`<javac destdir="out"/><property file="out/v"/>`, "error color colors by javac"],
    [
      `<copy todir="."><fileset dir="res"/><globmapper from="*" to="*"/></copy>${load}`,
      "error color colors by copy",
    ],
    [`<java><arg value="cur.properties"/></java>${load}`, "warning color colors by java"],
    [
      `<java><arg value="res/f.properties"/></java><property file="res/f.properties"/>`,
      "error color colors by java",
    ],
    [`<java output="res/f.properties"/><property file="res/f.properties"/>`, "warning color colors by java"],
    [
      `<pathconvert property="p"><path/><globmapper from="*" to="*"/></pathconvert>${load}`,
      "error color colors",
    ],
    [
      `<zip destfile="a.zip"><mappedresources><globmapper from="*" to="*"/></mappedresources></zip>${load}`,
      "error color colors",
    ],
    [
      `<junit><syspropertyset><mapper type="glob" from="t.*" to="*"/></syspropertyset></junit>${load}`,
      "error color colors by junit",
    ],
  ])("%s", async (body, expected) =>
    expect(await check(set("colors") + body + use("color"))).toEqual([expected]),
  );

  test.each([
    ["after", "warning"],
    ["beside", "warning"],
    ["called", "warning"],
    ["before", "error"],
    ["apart", "error"],
  ])("a use in the target %s is a(n) %s", async (user, level) => {
    const target = (name, depends = "", body = "") =>
      `<target name="${name}" depends="${depends}">${body}${name === user ? use("color") : ""}</target>`;
    const targets = [
      target("before"),
      target("load", "before", `<get src="x" dest="cur.properties"/>${load}<antcall target="called"/>`),
      target("after", "load, beside"),
      ...["beside", "called", "apart"].map((it) => target(it)),
    ];
    const build = await evaluate(set("colors") + targets.join(""));
    expect(await slipsOf(build)).toEqual([`${level} color colors by get`]);
  });

  test("a tag of an XML file excuses only the names below it", async () => {
    const uses = ["color.red", "color(id)", "colors.dri"].map(use).join("");
    expect(await check(`${set("colors.dir")}<xmlproperty file="v.xml"/>${uses}`)).toEqual([
      "error colors.dri colors.dir",
    ]);
  });

  test("nor is an output of outofdate reported", async () => {
    expect(await check(`${set("src")}<outofdate outputsources="srcs"/>${use("srcs")}`)).toEqual([]);
  });
});

describe("onFail", () => {
  async function pastFail(body, files) {
    const reasons = [];
    const onFail = ({ reason }) => reasons.push(reason);
    return { reasons, build: await evaluate(body, { onFail, targets: ["t"] }, files) };
  }

  test("the top level goes on, in imports too, and no target runs", async () => {
    const { reasons, build } = await pastFail(
      `<sequential><fail message="first"/></sequential><import file="i.xml"/><target name="t">${use("late.dri")}</target>`,
      { "i.xml": `<project><fail message="second"/>${set("late.dir")}</project>` },
    );
    expect([reasons, build.output, await slipsOf(build)]).toEqual([
      ["first", "second"],
      [],
      ["error late.dri late.dir"],
    ]);
  });

  test("what then fails for the same lack is a guess", async () => {
    const { build } = await pastFail(`<fail unless="sdk"/><import file="\${sdk}/rules.xml"/>${use("rule")}`);
    expect(build.guesses).toContainEqual(expect.objectContaining({ what: "whether <import> fails" }));
    expect(await slipsOf(build)).toEqual(["warning rule by import"]);
  });

  test("an import that needs an unset property is such a failure", async () => {
    const { reasons, build } = await pastFail(`${set("lib.dir")}<import file="\${lib.dri}/rules.xml"/>`);
    expect(reasons).toEqual([expect.stringContaining("cannot find")]);
    expect(await slipsOf(build)).toEqual(["error lib.dri lib.dir by import"]);
  });

  test.each(['<import file="none.xml"/>', '<target name="t"><fail/></target>'])("%s still throws", (body) =>
    expect(pastFail(body)).rejects.toMatchObject({ line: 2 }),
  );
});

describe("a property file that is not there", () => {
  const absent = '<property file="private.properties"/>';
  const twice = (name) => use(name) + use(name);
  test.each([
    [
      "may set a name that is close to one of Ant's",
      absent + use("username"),
      "warning username user.name by property",
    ],
    [
      "may do so where the build uses Ant's too",
      absent + use("username") + twice("user.name"),
      "warning username user.name by property",
    ],
    [
      "may set a name that is used again and again",
      absent + twice("build.dirs") + use("build.dir"),
      "warning build.dirs build.dir by property",
    ],
    [
      "does not excuse one typo for a name of the build",
      absent + use("biuld.dir"),
      "error biuld.dir build.dir",
    ],
    [
      "does not excuse typos for a name that nothing else uses",
      absent + twice("biuld.dir"),
      "error biuld.dir build.dir",
    ],
    [
      "does not excuse one typo among right uses of Ant's name",
      absent + use("basedri") + twice("basedir"),
      "error basedri basedir",
    ],
    [
      "sets nothing outside its prefix",
      `<property file="private.properties" prefix="p"/>${use("username")}`,
      "error username user.name",
    ],
    [
      "is needed for the excuse",
      `<property file="p.properties"/>${use("username")}`,
      "error username user.name",
    ],
  ])("%s", async (_title, body, expected) => expect([...new Set(await check(body))]).toEqual([expected]));
});
