import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

// These check how hostile input ends under a 512 MB heap. How soon it ends is for the benchmark.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const config = (...delegates) => JSON.stringify({ delegates: ["@propertyhelper/preset-ant", ...delegates] });
const delimited = (open, close) => config(["@propertyhelper/expander-delimited", { open, close }]);
const macros = times(
  40,
  (i) => `<macrodef name="m${i + 1}"><sequential><m${i}/><m${i}/></sequential></macrodef>`,
);
const calls = times(
  40,
  (i) => `<target name="t${i + 1}"><antcall target="t${i}"/><antcall target="t${i}"/></target>`,
);

test.each([
  ["nested references", "expand t --use nested", { t: "${".repeat(100_000) + "}".repeat(100_000) }],
  ["unclosed nested references", "expand t --use nested", { t: "${".repeat(100_000) }],
  [
    "nested custom references",
    "expand t",
    {
      t: `${"{{".repeat(100_000)}a${"}}".repeat(100_000)}`,
      "propertyhelper.config.json": delimited("{{", "}}"),
    },
  ],
  ["nested defaults", "expand t --syntax compose", { t: "${a:-".repeat(1e6) + "}".repeat(1e6) }],
  ["nested Spring defaults", "expand t --syntax spring", { t: "${a:".repeat(1e6) + "}".repeat(1e6) }],
  ["a long chain", "list -p t", { t: times(100_000, (i) => `k${i}=\${k${i + 1}}\n`) }],
  ["doubling keys", "list -p t", { t: `k0=x\n${times(40, (i) => `k${i + 1}=\${k${i}}\${k${i}}\n`)}` }],
  [
    "doubling inside a name",
    "expand t --use nested -p p",
    { t: `\${${"${a}".repeat(1000)}}`, p: `a=${"x".repeat(1e6)}` },
  ],
  [
    "squaring by replacement",
    "expand t --use nested --use stringops -p p",
    { t: "${a//?/${a}}", p: `a=${"x".repeat(1e5)}` },
  ],
  [
    "doubling aliases",
    "list -p t.yml",
    { "t.yml": `a0: &a0 {}\n${times(40, (i) => `a${i + 1}: &a${i + 1} {<<: [*a${i}, *a${i}]}\n`)}` },
  ],
  [
    "doubling entities",
    "run",
    {
      "build.xml": `<!DOCTYPE project [<!ENTITY e0 "<a/>">${times(40, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`)}]><project>&e40;</project>`,
    },
  ],
  [
    "doubling macros",
    "run",
    { "build.xml": `<project><macrodef name="m0"><sequential/></macrodef>${macros}<m40/></project>` },
  ],
  ["doubling child builds", "run t40", { "build.xml": `<project><target name="t0"/>${calls}</project>` }],
  [
    "child builds that multiply by ten",
    "run t12",
    {
      "build.xml": `<project><target name="t0"/>${times(12, (i) => `<target name="t${i + 1}">${`<antcall target="t${i}"/>`.repeat(10)}</target>`)}</project>`,
    },
  ],
  [
    "doubling property tasks",
    "run",
    {
      "build.xml": `<project>${times(40, (i) => `<property name="k${i + 1}" value="\${k${i}}\${k${i}}"/>`)}</project>`,
    },
  ],
  [
    "doubling secrets",
    "run",
    {
      "build.xml": `<project>${times(40, (i) => `<property name="token${i + 1}" value="\${token${i}}\${token${i}}"/>`)}</project>`,
    },
  ],
  [
    "an endless loop",
    "run",
    {
      "build.xml":
        '<project xmlns:c="antlib:net.sf.antcontrib"><c:for end="2000000000" param="i"><sequential/></c:for></project>',
    },
  ],
  [
    "endless retries",
    "run",
    { "build.xml": '<project><retry retrycount="2000000000"><fail/></retry></project>' },
  ],
  [
    "doubling filters",
    "run",
    {
      f: "a",
      "build.xml": `<project><loadfile property="p" srcfile="f"><filterchain>${'<replacestring from="a" to="aaaaaaaa"/>'.repeat(40)}</filterchain></loadfile></project>`,
    },
  ],
  ["an oversized file", "expand t", { t: Buffer.alloc(2 ** 26 + 1, "a") }],
])("%s end in a limit", (_what, args, files) => {
  const { status, stdout, stderr } = command(folder(files), args.split(" "));
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^[^\n]*error: [^\n]*limit[^\n]*\n$/);
});

test.each([
  ["the largest file of $", "", { t: "$".repeat(2 ** 26) }, 2 ** 25],
  ["the largest file of references", "-Da=1", { t: "${a}".repeat(2 ** 24) }, 2 ** 24],
  [
    "unclosed {{",
    "-Da=1",
    { t: `${"{{".repeat(1e6)}a}}`, "propertyhelper.config.json": delimited("{{", "}}") },
    2e6 - 1,
  ],
  ["millions of unset references", "", { t: "${a}".repeat(2e6) }, 8e6],
  ["runs of @", "", { t: "@".repeat(2e6), "propertyhelper.config.json": delimited("@", "@") }, 2e6],
  ["unclosed names around closed ones", "--use nested", { t: "${${a}".repeat(200) }, 1200],
  ["unclosed defaults for envsubst", "--syntax envsubst", { t: "${a:-".repeat(1e6) }, 5e6],
  ["unclosed openers for Spring", "--syntax spring", { t: "${".repeat(2e6) }, 4e6],
  ["escaped openers for Spring", "--syntax spring", { t: "\\${".repeat(1e6) + "}".repeat(1e6) }, 3e6],
  ["many operators", "--use stringops", { t: `\${a${"#b%c".repeat(50)}}` }, 204],
  ["many stars", "--use stringops -p p", { t: "${a##*a*a*a*a*a*b}", p: `a=${"a".repeat(2e6)}` }, 2e6],
  ["a file of blank lines", "-p p", { t: "x", p: "\n".repeat(2 ** 24) }, 1],
])("%s is expanded", (_what, args, files, length) => {
  const { status, bytes } = command(folder(files), ["expand", "t", ...args.split(" ").filter(Boolean)]);
  expect([status, bytes.length]).toEqual([0, length]);
});

test("an error at the end of the largest file of line ends has its place", () => {
  const { status, stderr } = command(folder({ t: `${"\n".repeat(2 ** 26 - 3)}\${a` }), ["expand", "t"]);
  expect(stderr).toMatch(/^t:67108862:1: error: .*no closing/);
  expect(status).toBe(1);
});

test.each(["${b}", "${TOKEN:-x}", "a://u:${b}p@h "])(
  "a value with 30,000 of %s is checked to its end",
  (piece) => {
    const { status, stderr } = command(folder({ t: `v=${piece.repeat(30_000)}` }), ["check", "-p", "t"]);
    expect([status, stderr.match(/: error: /g).length]).toEqual([1, 30_000]);
  },
);
