import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const run = (body, options = {}, files = {}) =>
  evaluateBuildFile(join(folder({ ...files, "build.xml": `<project>${body}</project>` }), "build.xml"), {
    targets: ["t"],
    ...options,
  });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const properties = (count) => times(count, (i) => `<property name="p${i}" value="\${basedir}"/>`);

describe("a large build runs to its end", { timeout: 120_000 }, () => {
  // A macro makes the calls, so that they earn no steps by being written out.
  const calling = (hundreds, attributes = "") => `
    <macrodef name="hundred"><sequential>${`<antcall target="w" ${attributes}/>`.repeat(100)}</sequential></macrodef>
    <target name="t">${"<hundred/>".repeat(hundreds)}</target><target name="w"><echo>\${p0}</echo></target>`;

  test.each([
    ["5,000 properties and 4,000 calls", properties(5000) + calling(40), 4000],
    ["the same, from a file", `<property file="f.properties"/>${calling(40)}`, 4000],
    ["calls that inherit nothing", properties(500) + calling(4, 'inheritall="false"'), 400],
  ])("%s", async (_name, body, calls) => {
    const files = { "f.properties": times(5000, (i) => `p${i}=\${basedir}`) };
    const { output, helper } = await run(body, {}, files);
    expect(output).toEqual(Array(calls).fill(helper.getProperty("basedir")));
  });

  test("5,000 unknown types", async () => {
    const body = times(5000, (i) => `<type id="i${i}"/><path refid="i${i}"/>`);
    expect((await run(`<target name="t">${body}</target>`)).skipped).toEqual([]);
  });
});

describe("a child build", () => {
  const child = (body) =>
    `<target name="middle"><antcall target="child"/></target><target name="child">${body}</target>`;
  const parent = (body) => `<target name="t">${body}<antcall target="middle"/><echo>\${a}</echo></target>`;
  const a = '<property name="a" value="parent"/>';

  test.each([
    ['<property name="a" value="child"/>', "parent"],
    ['<available property="a" value="child" file="."/>', "child"],
    ['<local name="a"/><property name="a" value="child"/>', "child"],
    ['<sequential><local name="a"/></sequential>', "parent"],
  ])("sees its ancestors' properties, and changes none: %s", async (body, seen) => {
    const { output, guesses } = await run(parent(a) + child(`${body}<echo>\${a}</echo>`));
    expect([output, guesses]).toEqual([[seen, "parent"], []]);
  });

  test("takes on their doubts, and keeps its own", async () => {
    const body = '<available property="a" classname="X"/>\n<echo>${a}</echo>\n<echo>${u}</echo>';
    const { guesses } = await run(parent(`${a}<exec outputproperty="u"/>`) + child(body));
    expect(guesses.map(({ line, cause }) => [line, cause.task])).toEqual([
      [2, "available"],
      [3, "exec"],
    ]);
  });

  test("lists what it inherits", async () => {
    const has = {
      name: "has",
      run: (_, { echo, helper }) => echo(`${helper.getPropertyNames().includes("a")}`),
    };
    expect((await run(parent(a) + child("<has/>"), { tasks: [has] })).output).toEqual(["true", "parent"]);
  });

  test("runs a definition again if it can do more than define", async () => {
    const seen = [];
    const property = {
      name: "property",
      run(element, context) {
        seen.push(element.get("name"));
        context.assign(element, "name", "1");
      },
    };
    await run(a + parent("") + child(""), { tasks: [property] });
    expect(seen).toEqual(["a", "a", "a"]);
  });
});

describe("a build that cannot be followed casts doubt on every file", () => {
  const ask = '<exec outputproperty="m"/>';
  const idle = '<project default="a"><target name="a"/></project>';
  async function causeOf(body, top = "") {
    const read = '<local name="r"/><loadfile property="r" srcfile="v.txt"/>\n<echo>${r}</echo>';
    const files = { "v.txt": "old", "old/build.xml": idle };
    const { guesses } = await run(
      `${top}<target name="t">${body}${read}</target><target name="w"/>`,
      {},
      files,
    );
    return guesses.find(({ line }) => line === 2)?.cause.task;
  }

  test.each([
    [`${ask}<antcall target="\${m}"/>`, "exec"],
    [`${ask}<property name="m" value="w"/><antcall><target name="\${m}"/></antcall>`, "exec"],
    [`${ask}<ant dir="\${m}"/>`, "exec"],
    [`${ask}<subant buildpath="\${m}"/>`, "exec"],
    [`${ask}<runtarget target="\${m}"/>`, "runtarget"],
    ['<copy file="x" tofile="sub/build.xml"/><ant dir="sub"/>', "copy"],
    ['<copy file="x" tofile="old/build.xml"/><ant dir="old"/>', "copy"],
    [
      '<copy file="x" tofile="sub/build.xml"/><subant><fileset dir="." includes="s*/build.xml"/></subant>',
      "copy",
    ],
    [`${ask}<antcall target="w"><param name="p" value="\${m}"/></antcall>`, undefined],
    ['<copy file="x" tofile="old/other.xml"/><ant dir="old"/>', undefined],
  ])("%s", async (body, task) => expect(await causeOf(body)).toBe(task));

  test("as does an import", async () => {
    expect(await causeOf("", '<get dest="i.xml"/><import file="i.xml"/>')).toBe("get");
  });
});

test("a recursion that a skipped task may end names that task", async () => {
  const body = `<target name="t"><exec outputproperty="o"/><antcall target="b"/></target>
    <target name="b" unless="o"><antcall target="t"/></target>`;
  await expect(run(body)).rejects.toMatchObject({
    code: "LIMIT",
    reason: expect.stringMatching(/may end sooner, as <exec> at build.xml:1 is skipped\. .* -D\.$/),
  });
});
