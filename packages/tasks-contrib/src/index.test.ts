import { join } from "node:path";
import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { contribTasks } from "./index.js";

// What these tasks give is checked against ant-contrib's own answers in tests/fixtures/ant/contrib.

const DEFINE = '<taskdef resource="net/sf/antcontrib/antcontrib.properties"/><exec outputproperty="u"/>';
const set = (name) => `<property name="${name}" value="1"/>`;

test.each([
  [`<if><isset property="u"/><then>${set("a")}</then><else>${set("b")}</else></if>${set("c")}`, "a b", "c"],
  [
    `<if><istrue value="on"/><then>${set("c")}</then><elseif><isset property="u"/><then>${set("d")}</then></elseif></if>${set("a${u}")}`,
    "a",
    "c d",
  ],
  [
    `<switch value="\${u}"><case value="1">${set("a")}</case><default>${set("b")}</default></switch>`,
    "a b",
    "c",
  ],
  [`<for list="\${u}" param="k"><sequential>${set("@{k}.v")}</sequential></for>${set("x.v")}`, "x.v", "x.w"],
  [
    `<trycatch property="why"><try>${set("c")}<exec/>${set("a")}</try><catch>${set("b")}</catch></trycatch>${set("d")}`,
    "a b why",
    "c d",
  ],
  [`${set("a")}${set("c")}<var name="a" value="\${u}"/>`, "a", "c"],
  [`${set("p.a")}${set("c")}<var name="p.\${u}" unset="true"/>`, "p.a", "c"],
  [`<var name="u" value="1"/><math result="a"><random/></math>`, "a", "u"],
  [
    '<available property="c" file="."/><foreach list="1" param="p" target="${u}"/><available property="a" file="."/>',
    "a",
    "c",
  ],
  [`<propertyregex property="a" input="a" regexp="a++" select="\\0"/>`, "a", "c"],
])("%s makes %s uncertain, and not %s", async (body, uncertain, certain) => {
  const file = join(folder({ "build.xml": `<project>${DEFINE}${body}</project>` }), "build.xml");
  const result = await evaluateBuildFile(file, { tasks: contribTasks() });
  const flagged = [];
  for (const name of `${uncertain} ${certain}`.split(" "))
    if (await result.uncertaintyOf(name)) flagged.push(name);
  expect(flagged.join(" ")).toBe(uncertain);
});

test.each([
  '<propertyregex property="n" input="${u}" regexp="\\W" replace="_"/>',
  '<propertyregex property="n" input="${u}" regexp="\\w" select="\\0"/>',
  '<urlencode property="n" value="${u}"/>',
  '<loadresource property="n"><string value="${u}"/><filterchain><deletecharacters chars="{}"/></filterchain></loadresource>',
])("%s invents no name from a placeholder that was not filled", async (task) => {
  const file = join(
    folder({ "build.xml": `<project>${DEFINE}${task}${set("${n}.z")}</project>` }),
    "build.xml",
  );
  const { names, openEnded } = await evaluateBuildFile(file, { tasks: contribTasks() });
  expect(names.filter((name) => name.endsWith(".z"))).toEqual([]);
  expect(openEnded).toMatchObject([{ task: "exec" }]);
});

test("without a definition, the tasks are skipped", async () => {
  const file = join(folder({ "build.xml": '<project><var name="a" value="1"/></project>' }), "build.xml");
  expect((await evaluateBuildFile(file, { tasks: contribTasks() })).skipped).toMatchObject([{ task: "var" }]);
});
