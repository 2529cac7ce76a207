import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const NAMESPACES = 'xmlns:if="ant:if" xmlns:my="urn:mine" xmlns:props="antlib:org.apache.ant.props"';
const evaluate = (body, options = {}, files = {}) =>
  evaluateBuildFile(
    join(folder({ ...files, "build.xml": `<project ${NAMESPACES}>\n${body}</project>` }), "build.xml"),
    options,
  );
const set = (name, value = "1") => `<property name="${name}" value="${value}"/>`;

describe("uncertainty", () => {
  const exec = '<exec executable="git" outputproperty="u"/>';
  const files = { "f.properties": "a=${b}\nb=${u}\nc=1", "src/a.txt": "" };

  // Each row: the cause, the build, the names that are uncertain, and the names that are certain.
  test.each([
    [
      "a program's output, unless the name was set before",
      `${set("c")}${exec}${set("u")}${set("a", "${u}")}${set("d")}<exec outputproperty="c"/>`,
      "u a",
      "c d none",
    ],
    ["a file's keys that use an uncertain name", `${exec}<property file="f.properties"/>`, "a b", "c"],
    [
      "a condition on an uncertain name",
      `${exec}<condition property="a"><isset property="u"/></condition>`,
      "a",
      "c",
    ],
    [
      "a task under if:set of an uncertain name",
      `${exec}<property name="a" value="1" if:set="u"/>${set("c")}`,
      "a",
      "c",
    ],
    [
      "a target under if of an uncertain name",
      `${exec}<target name="t" if="u"><property file="f.properties"/><fail/></target>`,
      "a c",
      "d",
    ],
    [
      "a macro that calls itself on an uncertain condition",
      `${exec}<macrodef name="m"><sequential>${set("a")}<m if:set="u"/></sequential></macrodef><m if:set="u"/>`,
      "a",
      "c",
    ],
    ["a name that is built from an uncertain one", `${exec}${set("p.${u}")}`, "p.x", "c"],
    [
      "an import of an uncertain path",
      `${set("c")}${exec}<import file="\${u}/x.xml"/>${set("a")}`,
      "a none",
      "c",
    ],
    [
      "an uncertain local, which ends with its scope",
      `<sequential><local name="u"/>${exec}${set("a", "${u}")}</sequential>${set("u")}`,
      "a",
      "u",
    ],
    [
      "a class that may be available, unless a missing file decides",
      `${set("a")}<available property="a" classname="X"/><available property="c" classname="X" file="none"/>`,
      "a",
      "c",
    ],
    [
      "a request, unless another operand decides",
      '<condition property="c"><or><http url="x"/><istrue value="on"/></or></condition><condition property="a"><not><http/></not></condition>',
      "a",
      "c",
    ],
    [
      "a script, which may overwrite what it names",
      `${set("c")}${set("b")}<script>project.setProperty("b", "x")</script>${set("a")}`,
      "a b none",
      "c os.name",
    ],
    ["hostinfo, for the names with its prefix", `<hostinfo prefix="p"/>${set("p.a")}${set("c")}`, "p.a", "c"],
    [
      "a property file at a URL, and buildnumber",
      `<property url="http://example.org/" prefix="p"/><buildnumber/>`,
      "p.a build.number",
      "c",
    ],
    [
      "a path that an unknown task may have made",
      '<my:resolve property="u" pathid="p"/><pathconvert property="a" refid="p"/><property name="c" value="1"/>',
      "a",
      "c",
    ],
    ["an unknown task, for all that is not set yet", `${set("c")}<my:unknown/>${set("a")}`, "a none", "c"],
    [
      "an unknown task with a property attribute",
      `<my:unknown property="u"/>${set("u")}${set("c")}`,
      "u none",
      "c",
    ],
    [
      "both branches of an if that is not defined",
      `<if><isset property="x"/><then>${set("a")}</then><else><var name="b"/></else></if>`,
      "a b",
      "x c",
    ],
    [
      "a skipped task's failureproperty, and from nothing else of it",
      '<javac><src path="x"/></javac><copy todir="out"/><junit><batchtest failureproperty="a"/></junit>',
      "a",
      "c none",
    ],
    [
      "a folder that the build would make",
      '<mkdir dir="out/x"/><available property="a" file="out"/><available property="c" file="src"/>',
      "a",
      "c",
    ],
    [
      "a property file that the build would write",
      `${set("d")}<echo file="f.properties">c=2</echo><property file="f.properties"/>`,
      "c",
      "d",
    ],
    [
      "an unknown selector or type, through its reference",
      '<fileset id="s" dir="src"><size value="1"/></fileset><my:type id="t"/><pathconvert property="a" refid="s"/><property name="b" refid="t"/>',
      "a b toString:s",
      "c",
    ],
    [
      "an unknown attribute, and from what only Java knows",
      `<property name="a" value="1" future="x"/>${set("b", "${java.vendor}")}${set("c", "${os.name}")}`,
      "a b",
      "c",
    ],
    [
      "a macro's uncertain attribute, in names and in values",
      `${exec}<macrodef name="m"><attribute name="x"/><sequential>${set("@{x}.v")}${set("a", "@{x}")}${set("c")}</sequential></macrodef><m x="\${u}"/>`,
      "any.v a",
      "c any.w",
    ],
    [
      "the body of a for that is not defined",
      `<for list="a" param="k"><sequential>${set("@{k}.v")}</sequential></for>${set("a.v")}${set("c")}`,
      "a.v",
      "c",
    ],
    [
      "unknown tasks that may overwrite what they name",
      `${set("a")}${set("b")}${set("c")}<math result="a"/><my:task property="b"/>`,
      "a b",
      "c",
    ],
    ["an unknown task that has only an id", `${set("c")}<my:task id="unused"/>${set("a")}`, "a", "c"],
    [
      "a taskdef that replaces a built-in task",
      `${set("c")}<taskdef name="property" classname="Mine"/>${set("a")}`,
      "a",
      "c",
    ],
    [
      "a file that the build would delete",
      `<fileset id="s" dir="src"/><delete><fileset refid="s"/></delete><available property="a" file="src/a.txt"/><available property="c" file="f.properties"/>`,
      "a",
      "c",
    ],
    [
      "a file that an uncertain antcall may write",
      `${exec}<target name="t"><antcall target="w" if:set="u"><param name="p" value="made"/></antcall><available property="a" file="made"/><available property="c" file="other"/></target><target name="w"><touch file="\${p}"/></target>`,
      "a",
      "c",
    ],
    [
      "an inline condition that needs a network",
      `<propertyhelper><props:conditions/></propertyhelper>${set("a", "${socket(server=h,port=1)}")}${set("c", "${available(file=src)}")}`,
      "a",
      "c",
    ],
    [
      "a pattern or a filter that is not evaluated",
      `<condition property="a"><matches string="a" pattern="a*+"/></condition><loadfile property="b" srcfile="f.properties"><filterchain><sortfilter/></filterchain></loadfile>`,
      "a b",
      "c",
    ],
    [
      "a dependency that an uncertain import may define",
      `${exec}<import file="\${u}.xml"/><target name="t" depends="imported"/>`,
      "a",
      "basedir",
    ],
  ])("comes from %s", async (_title, body, uncertain, certain) => {
    const result = await evaluate(body, { targets: body.includes("<target") ? ["t"] : [] }, files);
    const flagged = [];
    for (const name of `${uncertain} ${certain}`.split(" "))
      if (await result.uncertaintyOf(name)) flagged.push(name);
    expect(flagged.join(" ")).toBe(uncertain);
  });

  test.each([
    ["project.setProperty('b', new Date().getTime());", false],
    [
      'var v = project.getProperty("x"); if (v) { project.setNewProperty("b", v.toUpperCase() + "}") }',
      false,
    ],
    ['project.setProperty("b", 1); project.setProperty("a" + "", 1)', true],
    ['var p = project; p.setProperty("b", 1)', true],
    ['project.setProperty("b", 1); project.executeTarget("t")', true],
    ['project.setProperty("b", 1); someTask.perform()', true],
    ['project.setProperty("b", new java.io.File("x").createNewFile())', true],
    ['project.setProperty("b", "".constructor.constructor("x")())', true],
    [`project.setProperty("b", 1); /'/; load("x"); /'/`, true],
  ])("a script is taken at its word if it only computes: %s", async (script, isOpen) => {
    const result = await evaluate(
      `<script language="javascript">${script}</script><property file="none"/>${set("a")}`,
    );
    expect(await result.uncertaintyOf("b")).toMatchObject({ task: "script" });
    expect((await result.uncertaintyOf("a")) !== undefined).toBe(isOpen);
  });

  test("the cause names the task and line, and a user property settles it", async () => {
    const body = `${exec}${set("a", "${u}")}`;
    expect(await (await evaluate(body)).uncertaintyOf("a")).toMatchObject({ task: "exec", line: 2 });
    expect(await (await evaluate(body, { properties: { u: "1" } })).uncertaintyOf("a")).toBeUndefined();
  });

  test("doubt follows a parameter into a child build", async () => {
    const body = `${exec}<target name="t"><antcall target="c" inheritAll="no"><param name="a" value="\${u}"/><param name="b" value="1"/></antcall></target>
      <target name="c"><echo>\${b}</echo>\n<echo>\${a}</echo></target>`;
    expect((await evaluate(body, { targets: ["t"] })).guesses).toMatchObject([
      { line: 4, cause: { task: "exec" } },
    ]);
  });

  test("types that nothing asks for say nothing, and skipped tasks write nothing", async () => {
    const result = await evaluate(
      '<fileset id="a" dir="none"/><filterset/><my:type id="b"/><mkdir dir="out"/><echo file="x" message="${toString:a}"/>',
    );
    expect(result).toMatchObject({ skipped: [{ task: "mkdir" }, { task: "echo" }], guesses: [], output: [] });
    expect(readdirSync(result.helper.getProperty("basedir"))).toEqual(["build.xml"]);
  });
});

test.each([
  set("a.${u}"),
  '<tstamp prefix="${u}"/>',
  '<property environment="${u}"/>',
  `<for list="a" param="k"><sequential>${set("@{k}")}</sequential></for>`,
])("a name that was never filled is an open end, and no property: %s", async (body) => {
  const { names, openEnded } = await evaluate(`<exec outputproperty="u"/>${body}`, { env: { A: "1" } });
  expect([names.filter((name) => name.includes("{")), openEnded.length > 0]).toEqual([[], true]);
});

test("an antlib that a skipped task may change is not trusted", async () => {
  const lib = '<antlib><macrodef name="m"><sequential><echo>m</echo></sequential></macrodef></antlib>';
  const body = '<copy file="new.xml" tofile="lib.xml"/><typedef file="lib.xml"/><m/>';
  const build = await evaluate(body, {}, { "lib.xml": lib });
  expect([build.output, build.guesses[0].cause.task, (await build.uncertaintyOf("any")).task]).toEqual([
    ["m"],
    "copy",
    "copy",
  ]);
});

test("an <echo> that may have been skipped is a guess", async () => {
  const { output, guesses } = await evaluate("<if><isset property='x'/><then>\n<echo>a</echo></then></if>");
  expect([output, guesses]).toMatchObject([[], [{ what: "whether <echo> runs", line: 3 }]]);
});

describe("extension", () => {
  test("a user's delegate does not displace Ant's by its name", async () => {
    const delegates = ["default", "system"].map((name) => ({ name, evaluate() {} }));
    const { output } = await evaluate(`${set("a")}<echo>\${a} \${file.encoding}</echo>`, {
      helper: new PropertyHelper({ delegates }),
    });
    expect(output).toEqual(["1 UTF-8"]);
  });

  test("a user's task can run its children, test a condition, list files and report a doubt", async () => {
    const when = {
      name: "when",
      expands: "nothing",
      pure: true,
      async run(
        {
          written: {
            children: [condition, files, ...tasks],
          },
        },
        context,
      ) {
        if (await context.holds(await context.expand(condition))) await context.run(tasks);
        const element = await context.expand(files);
        context.suspect("is mine");
        context.assign(element, "id", context.typeOf(element).resources(context).length);
      },
    };
    const result = await evaluate(`<when><istrue value="on"/><path id="n" path="a:b"/>${set("a")}</when>`, {
      tasks: [when],
    });
    expect([
      result.helper.expand("${a} ${n}"),
      await result.uncertaintyOf("a"),
      (await result.uncertaintyOf("n")).reason,
    ]).toEqual(["1 2", undefined, "is mine"]);
  });

  test("a user's task gets the object for a lone reference, and text otherwise", async () => {
    const files = { toString: () => "text" };
    const run = ({ attributes }, { helper }) => helper.setNewProperty("seen", attributes);
    const tasks = [{ name: "take", namespace: "urn:mine", run }];
    const { helper } = await evaluate('<my:take loneOne="${ant.refid:f}" mixed="a ${ant.refid:f}"/>', {
      tasks,
      references: { f: files },
    });
    expect(helper.getProperty("seen").loneOne).toBe(files);
    expect(helper.getProperty("seen").mixed).toBe("a text");
  });

  test("<propertyhelper> takes the Antlib's elements and references, async ones too", async () => {
    const vault = { name: "vault", prefix: "v:", evaluate: async (name) => name.slice(2) };
    const body = `<props:nested id="n"/><propertyhelper><delegate refid="n"/><delegate refid="vault"/><props:conditions/><props:types/>
      <props:encodeURL delimiter="|"/></propertyhelper><echo>\${!\${v:false}} \${path(/a:/b)} \${encodeURL|http://h/a b}</echo>`;
    expect((await evaluate(body, { references: { vault } })).output).toEqual(["true /a:/b http://h/a%20b"]);
  });
});

describe("the environment", () => {
  const body = `<condition property="new"><javaversion atleast="9"/></condition><property environment="e"/><tstamp><format property="y" pattern="yyyy"/></tstamp>
    <echo>\${ant.core.lib} \${ant.java.version} \${java.version} \${new} \${e.A} \${y}</echo>`;

  test("Ant and Java are found by their files", async () => {
    const home = folder({
      "ant/lib/ant.jar": "",
      "ant/bin/ant": "",
      "jdk/release": 'JAVA_VERSION="21.0.2"\n',
    });
    const env = {
      PATH: join(home, "ant/bin"),
      JAVA_HOME: join(home, "jdk"),
      A: "a",
      SOURCE_DATE_EPOCH: "1000000000",
    };
    expect((await evaluate(body, { env })).output).toEqual([`${home}/ant/lib/ant.jar 21 21.0.2 true a 2001`]);
  });

  test("without them nothing is invented", async () => {
    const result = await evaluate(body, { env: {} });
    expect(result.output[0]).toMatch(
      /^\$\{ant.core.lib\} \$\{ant.java.version\} \$\{java.version\} \$\{new\}/,
    );
    expect(await result.uncertaintyOf("new")).toBeDefined();
  });
});

describe("errors", () => {
  const call = (from, to) => `<target name="${from}"><antcall target="${to}"/></target>`;

  test.each([
    ["an unclosed element", "<echo>", "SYNTAX", /not valid XML/],
    ["an unclosed placeholder", "<echo>${a</echo>", "SYNTAX", /no closing/],
    [
      "an unknown target",
      '<target name="t" depends="inti"/><target name="init"/>',
      "BUILD",
      /The target "inti" is unknown; did you mean "init"/,
    ],
    [
      "a circle of targets",
      '<target name="t" depends="a"/><target name="a" depends="t"/>',
      "CIRCULAR",
      /t -> a -> t/,
    ],
    ["an endless chain of antcalls", call("t", "a") + call("a", "t"), "LIMIT", /child builds/],
    [
      "a macro that calls itself",
      '<macrodef name="m"><sequential><m/></sequential></macrodef><m/>',
      "LIMIT",
      /macros/,
    ],
    [
      "a macro whose attribute doubles",
      '<macrodef name="m"><attribute name="a"/><sequential><m a="@{a}@{a}"/></sequential></macrodef><m a="x"/>',
      "LIMIT",
      /characters/,
    ],
    ["a file that includes itself", '<include file="build.xml" as="a"/>', "LIMIT", /imports/],
    ["a nesting that is too deep", "<a>".repeat(100_000), "LIMIT", /elements/],
    ["a property with no value", '<property name="a"/>', "BUILD", /needs a value/],
    ["a fail task", '<fail message="stop ${x}"/>', "FAILED", /stop \$\{x\}/],
  ])("%s has its file and line", async (_title, body, code, reason) => {
    await expect(evaluate(body, { targets: ["t"] })).rejects.toMatchObject({
      code,
      reason: expect.stringMatching(reason),
      file: expect.stringContaining("build.xml"),
      line: 2,
    });
  });

  test.each([
    "../secret.txt",
    "%2e%2e/secret.txt",
    "link.txt",
    "ROOT/secret.txt",
    "file://ROOT/secret.txt",
    "https://example.org/x",
  ])("the entity %s is not read", async (id) => {
    const root = folder({ "secret.txt": "secret" });
    const home = folder({
      "secret.txt": "secret",
      "in/build.xml": `<!DOCTYPE project [<!ENTITY e SYSTEM "${id.replace("ROOT", root)}">]><project><echo>&e;</echo></project>`,
    });
    symlinkSync(join(home, "secret.txt"), join(home, "in/link.txt"));
    const file = join(home, "in/build.xml");
    await expect(evaluateBuildFile(file)).rejects.toMatchObject({ code: "ENTITY", file, line: 1 });
    const allowed = await evaluateBuildFile(file, { entityRoot: id.includes("ROOT") ? root : home }).then(
      (it) => it.output[0],
      (error) => error.code,
    );
    expect(allowed).toBe(id.startsWith("https") ? "ENTITY" : "secret");
  });
});

test("a guess about a target names it", async () => {
  const text =
    '<project><available property="has" classname="a.B"/><target name="upload" if="has"/></project>';
  const path = join(folder({ "build.xml": text }), "build.xml");
  const { guesses } = await evaluateBuildFile(path, { targets: ["upload"] });
  expect(guesses).toMatchObject([{ what: 'whether the target "upload" runs', cause: { task: "available" } }]);
});

test.each([
  ["getProperty", (helper) => helper.getProperty("u")],
  ["an evaluator", (helper) => helper.getProperty("via:u")],
  ["an evaluator's own expansion", (helper) => helper.expand("${text:u}")],
  ["a template", (helper) => helper.compile("${u}").render({})],
  ["a scope", (helper) => helper.expand("${x}", { scope: { lookup: ({ ask }) => ask("u") } })],
  ["testIfCondition", (helper) => helper.testIfCondition("u")],
])("a task that reads an uncertain property through %s is uncertain", async (_how, read) => {
  const delegates = [
    antPreset(),
    { name: "via", prefix: "via:", evaluate: (name, helper) => helper.getProperty(name.slice(4)) },
    { name: "text", prefix: "text:", evaluate: (name, helper) => helper.expand(`\${${name.slice(5)}}`) },
  ];
  const run = (_, { helper }) => helper.setNewProperty("a", String(read(helper)));
  const options = { helper: new PropertyHelper({ delegates }), tasks: [{ name: "reads", pure: true, run }] };
  const doubtAfter = async (body) => (await evaluate(`${body}<reads/>`, options)).uncertaintyOf("a");
  expect(await doubtAfter('<exec executable="git" outputproperty="u"/>')).toMatchObject({ task: "exec" });
  expect(await doubtAfter(set("u"))).toBeUndefined();
});
