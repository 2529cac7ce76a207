import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const evaluate = (body, options) =>
  evaluateBuildFile(join(folder({ "build.xml": `<project>${body}</project>` }), "build.xml"), options);
const [yes, no] = ['<istrue value="true"/>', '<isset property="wanted"/>'];

describe("only the value that is used can be unset or uncertain", () => {
  const cases = [
    [`<condition property="kind" value="\${wanted}" else="plain">${no}</condition>`, "plain", false],
    [`<condition property="kind" value="plain" else="\${wanted}">${yes}</condition>`, "plain", false],
    [`<condition property="kind" Value="\${wanted}" else="plain">${yes}</condition>`, "${wanted}", true],
    [`<condition property="kind" value="plain" else="\${wanted}">${no}</condition>`, "${wanted}", true],
    ['<available property="kind" file="none" value="${wanted}"/>', undefined, false],
    ['<uptodate property="kind" srcfile="build.xml" targetfile="none" value="${wanted}"/>', undefined, false],
    ['<property name="kind" value="plain"/><property name="kind" value="${wanted}"/>', "plain", false],
    [
      '<property name="kind" value="plain"/><available property="kind" file="." value="${wanted}"/>',
      "${wanted}",
      true,
    ],
  ];

  test.each(cases)("unset: %s", async (body, value, isUsed) => {
    const build = await evaluate(body);
    expect(build.helper.getProperty("kind")).toBe(value);
    expect(build.unset).toMatchObject(isUsed ? [{ owner: "kind", error: { property: "wanted" } }] : []);
  });

  test.each(cases)("uncertain: %s", async (body, _value, isUsed) => {
    const build = await evaluate(`<input addproperty="rev"/>${body.replace("${wanted}", "${rev}")}`);
    expect((await build.uncertaintyOf("kind"))?.task).toBe(isUsed ? "input" : undefined);
  });
});

test("a parameter is used although its name is set", async () => {
  const body = `<property name="kind" value="1"/><target name="b"/>
    <target name="a"><ant target="b"><property name="kind" value="\${wanted}"/></ant></target>`;
  expect((await evaluate(body, { targets: ["a"] })).unset).toHaveLength(1);
});

test("a broken placeholder fails in the other value too, as in Ant", () =>
  expect(evaluate(`<condition property="kind" value="\${open">${no}</condition>`)).rejects.toMatchObject({
    code: "SYNTAX",
  }));

test.each([
  ['value="${nope}"', '<equals arg1="a" arg2="b"/>', []],
  ['else="${nope}"', '<not><equals arg1="a" arg2="b"/></not>', []],
  ['value="${nope}"', '<isset property="nope"/>', []],
  ['value="${nope}"', '<istrue value="${nope}"/>', []],
  ['value="${nope}"', '<not><equals arg1="${nope}" arg2="$${nope}"/></not>', []],
  ['value="${nope}"', yes, ["nope"]],
  ['value="${nope}" else="${nope}"', '<equals arg1="a" arg2="b"/>', ["nope"]],
  ['value="${nope}"', '<equals arg1="${stage}" arg2="prod"/>', ["nope"]],
  ['value="${nope}"', '<os family="os/2"/>', ["nope"]],
  ['value="${stgae}"', '<equals arg1="a" arg2="b"/>', ["stgae"]],
  ['value="1"', '<istrue value="${stgae}"/>', ["stgae"]],
])("a check of %s on %s reports %j", async (choice, condition, names) => {
  const build = await evaluate(
    `<property name="stage" value="dev"/><condition property="c" ${choice}>${condition}</condition>`,
  );
  expect((await build.check()).map(({ error }) => error.property)).toEqual(names);
});
