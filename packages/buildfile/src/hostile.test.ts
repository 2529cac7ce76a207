import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { contribTasks } from "@propertyhelper/tasks-contrib";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const project = (body) => `<project><taskdef resource="net/sf/antcontrib/antlib.xml"/>${body}</project>`;
const evaluate = (body, files) =>
  evaluateBuildFile(join(folder({ ...files, "build.xml": project(body) }), "build.xml"), {
    tasks: contribTasks(),
  });

const filtered = (text, filter) =>
  `<loadresource property="o"><string value="${text}"/><filterchain>${filter}</filterchain></loadresource>`;

/** Each place that takes a pattern, as a task that gives `o` the value `x` if the pattern matches. */
const USES = Object.entries({
  replaceregex: (text, pattern) => filtered(text, `<replaceregex pattern="${pattern}" replace="x"/>`),
  containsregex: (text, pattern) => filtered(text, `<containsregex pattern="${pattern}" replace="x"/>`),
  linecontainsregexp: (text, pattern) =>
    filtered(text, `<linecontainsregexp regexp="${pattern}"/><replacestring from="${text}" to="x"/>`),
  mapper: (text, pattern) =>
    `<pathconvert property="o"><string value="${text}"/><regexpmapper from="${pattern}" to="x"/></pathconvert>`,
  matches: (text, pattern) =>
    `<condition property="o" value="x"><matches string="${text}" pattern="${pattern}"/></condition>`,
  propertyregex: (text, pattern) =>
    `<propertyregex property="o" input="${text}" regexp="${pattern}" select="x"/>`,
});

describe.each(USES)("the pattern of %s", (_name, use) => {
  async function outcomeOf(text, pattern) {
    const build = await evaluate(use(text, pattern));
    return (await build.uncertaintyOf("o")) ? "uncertain" : build.helper.getProperty("o") === "x";
  }
  const long = "a".repeat(200);

  test("gets its answer without backtracking", async () => {
    expect([await outcomeOf(`${long}!`, "^(a+)+$"), await outcomeOf(long, "^(a+)+$")]).toEqual([false, true]);
  });

  test("may look around where that is sure to end soon", async () => {
    const pattern = "^((?!test).)+(?&lt;=\\.)jar$";
    expect([await outcomeOf("lib/a.jar", pattern), await outcomeOf("a-test.jar", pattern)]).toEqual([
      true,
      false,
    ]);
  });

  test.each(["^(?=a)(a+)+$", "^(?=a)(a|a)+$", `(?=a)${"a*".repeat(12)}b`, `(?=a)${"a?".repeat(60)}b`])(
    "is uncertain where it could take long: %s",
    async (pattern) => expect(await outcomeOf(`${long}!`, pattern)).toBe("uncertain"),
  );

  test("counts against the limit by its size and that of its text", async () => {
    const huge = "[ab]{1000}".repeat(20);
    await expect(outcomeOf("a".repeat(50_000), huge)).rejects.toMatchObject({ code: "LIMIT", line: 1 });
  });
});

test.each([
  [`${"*a".repeat(30)}*b`, 'casesensitive="true"', "0"],
  [`${"*A".repeat(30)}?`, 'casesensitive="false"', "1"],
])("the glob %s does not backtrack", async (glob, attribute, count) => {
  const body = `<resourcecount property="o"><fileset dir="." includes="${glob}" ${attribute}/></resourcecount>`;
  expect(String((await evaluate(body, { ["a".repeat(200)]: "" })).helper.getProperty("o"))).toBe(count);
});

test("a name that is known in part does not backtrack", async () => {
  const partly = '<property name="a@{x}a@{x}a@{x}a@{x}b" value="1"/>';
  const long = "a".repeat(20_000);
  const build = await evaluate(`<target name="t">${partly}<echo>\${${long}} \${${long}b}</echo></target>`);
  expect((await build.check()).map(({ error }) => error.property)).toEqual([long]);
});

test
  .skipIf(process.platform === "win32")
  .each([
    '<property file="pipe"/>',
    '<import file="pipe"/>',
    '<loadproperties srcfile="pipe"/>',
    '<loadfile property="o" srcfile="pipe"/>',
    '<xmlproperty file="pipe"/>',
    '<length property="o" file="pipe"/>',
    '<condition property="o"><filesmatch file1="pipe" file2="build.xml"/></condition>',
    "&pipe;",
  ])("a run does not wait for a pipe: %s", async (body) => {
  const path = folder({ "build.xml": `<!DOCTYPE project [<!ENTITY pipe SYSTEM "pipe">]>${project(body)}` });
  execFileSync("mkfifo", [join(path, "pipe")]);
  const build = await evaluateBuildFile(join(path, "build.xml"), { tasks: contribTasks() });
  expect(await build.uncertaintyOf("o")).toMatchObject({ reason: "needs a file that may not be read" });
});
