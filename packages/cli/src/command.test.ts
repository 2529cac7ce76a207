import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parseProperties } from "@propertyhelper/property-files";
import { describe, expect, test } from "vitest";
import { bin, command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, args, options) => command(folder(files), args.split(" "), options);
const NASTY = ` a'"\`$(touch x)\\ <&>\n\r\t#!=:é😀 `;

describe("sources", () => {
  test("-D beats files, an earlier file a later, and references cross both ways", () => {
    const files = { "1.properties": "a=0\na=${b}\nc=1\nos.name=x\n", "2.env": "a=2\nb=${c}${d}\nd=2\n" };
    const result = run(files, "list --format json -propertyfile 1.properties -p 2.env -Dd=x -Dd=${c}=");
    expect(JSON.parse(result.stdout)).toEqual({
      a: "11=",
      b: "11=",
      c: "1",
      d: "1=",
      "os.name": expect.not.stringMatching(/^x$/),
    });
    expect(run({}, "get os.name -Dos.name=x").stdout).toBe("x\n");
  });

  test("the environment needs its flag, and the warning names it", () => {
    const options = { env: { A: "1" }, input: "${env.A} ${a:-b}" };
    const plain = run({}, "expand", options);
    expect(plain).toMatchObject({ status: 0, stdout: options.input });
    expect(plain.stderr).toMatch(
      /^<stdin>:1:1: warning: .*--use env\.\n<stdin>:1:10: warning: .*--use stringops\.\n$/,
    );
    expect(run({}, "expand --use env --use stringops", options)).toMatchObject({ stdout: "1 b", stderr: "" });
  });

  test("a config brings async delegates and tasks, unless it is turned off", () => {
    const files = {
      "propertyhelper.config.json":
        '{"delegates": ["@propertyhelper/preset-ant", "./vault.mjs"], "properties": {"a": "${v:x}"}, "tasks": ["./task.mjs"], "onUnset": "throw"}',
      "vault.mjs":
        'export default { name: "vault", prefix: "v:", evaluate: async (name) => name.toUpperCase() }',
      "task.mjs": 'export default { name: "hello", run: (element, { echo }) => echo(element.attributes.to) }',
      "build.xml": '<project><hello to="${a}${v:y}"/></project>',
    };
    expect(["get a", "get v:z", "run"].map((args) => run(files, args).stdout)).toEqual([
      "V:X\n",
      "V:Z\n",
      "V:XV:Y\n",
    ]);
    expect(run(files, "expand", { input: "${b}" })).toMatchObject({ status: 1, stdout: "" });
    expect(run(files, "get a --no-config").status).toBe(1);
  });

  test("a file in a code page is refused, and --encoding reads it", () => {
    const files = { p: Buffer.from("a=\xec\xe8\xf0", "latin1") };
    expect(run(files, "get a -p p")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^p:1: error: .*--encoding/),
    });
    expect(run(files, "get a -p p --encoding cp1251")).toMatchObject({ stdout: "мир\n", stderr: "" });
  });

  test("get warns only of what its value is built from", () => {
    const files = { p: "a=${b}\nb=${one}\nc=${two}" };
    expect(run(files, "get a -p p")).toMatchObject({
      status: 0,
      stdout: "${one}\n",
      stderr: "p:2:3: warning: ${one} is unset.\n",
    });
    expect(run(files, "get a -p p --strict")).toMatchObject({ status: 1, stdout: "" });
  });
});

describe("expand", () => {
  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    [
      "declared Latin-1",
      (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1"),
    ],
  ])("keeps %s and its line ends", (_what, save) => {
    expect(run({ t: save("a\r\n${v}\rb") }, "expand t -Dv=é").bytes).toEqual(save("a\r\né\rb"));
  });

  test("replaces a file through its link, and keeps the mode", () => {
    const cwd = folder({ t: "${a}" });
    chmodSync(join(cwd, "t"), 0o751);
    symlinkSync("t", join(cwd, "link"));
    expect(command(cwd, ["expand", "t", "-Da=1", "-o", "link"]).status).toBe(0);
    expect([
      readFileSync(join(cwd, "t"), "utf8"),
      statSync(join(cwd, "t")).mode & 0o777,
      lstatSync(join(cwd, "link")).isSymbolicLink(),
    ]).toEqual(["1", 0o751, true]);
  });

  test.each([
    ["an unclosed placeholder", "${a", /b:1:1: error: .*no closing/],
    ["an unset name", "${unset}", /b:1:1: error/],
    [
      "an encoding that lacks a value's characters",
      '<?xml version="1.0" encoding="latin1"?>${a}',
      /b: error: The file is latin1.*: a\n/,
    ],
    ["bytes that are not UTF-8", Buffer.from("\xe9${a}", "latin1"), /b:1: error: .*--encoding/],
    ["binary content", Buffer.from([1, 0, 0, 2]), /b: error: This is a binary file/],
  ])("changes no file when one has %s", (_title, content, message) => {
    const cwd = folder({ a: "${a}", b: content });
    const { status, stderr } = command(cwd, ["expand", "a", "b", "-Da=😀", "--strict", "--out-dir", "."]);
    expect(stderr).toMatch(message);
    expect([status, readFileSync(join(cwd, "a"), "utf8"), readdirSync(cwd)]).toEqual([1, "${a}", ["a", "b"]]);
  });

  test("changes no file when one cannot be written, and keeps files of one name apart", () => {
    const cwd = folder({ "in/a/t": "1", "in/b/t": "2", "out/a/t": "old", "out/b/t/folder": "" });
    expect(command(cwd, ["expand", "in/a/t", "in/b/t", "--out-dir", "out"]).stderr).toMatch(
      /out.b.t: error: This file cannot be written/,
    );
    expect([readdirSync(join(cwd, "out/a")), readFileSync(join(cwd, "out/a/t"), "utf8")]).toEqual([
      ["t"],
      "old",
    ]);
    command(cwd, ["expand", "in/a/t", "in/b/t", "--out-dir", "new"]);
    expect(["a", "b"].map((name) => readFileSync(join(cwd, "new", name, "t"), "utf8"))).toEqual(["1", "2"]);
  });

  test("escapes inserted values", () => {
    const expand = (format, input) =>
      command(folder(), ["expand", "--escape", format, `-Da=${NASTY}`], { input }).stdout;
    expect(JSON.parse(expand("json", '["${a}"]'))).toEqual([NASTY]);
    expect(execFileSync("sh", ["-c", expand("shell", "printf %s ${a}")], { cwd: folder() }).toString()).toBe(
      NASTY,
    );
    const xml = expand("xml", '<properties><entry key="${a}">${a}</entry></properties>');
    expect(JSON.parse(run({ "p.xml": xml }, "list -p p.xml --format json").stdout)).toEqual({
      [NASTY]: NASTY,
    });
  });

  test("writes to a descriptor without replacing its file", () => {
    const cwd = folder({ t: "b", log: "a" });
    execFileSync("sh", ["-c", `("${process.execPath}" "${bin}" expand t -o /dev/stdout; printf c) >> log`], {
      cwd,
    });
    expect(readFileSync(join(cwd, "log"), "utf8")).toBe("abc");
  });

  test("ends quietly on a closed pipe", () => {
    const script = `set -o pipefail; "${process.execPath}" "${bin}" expand t | head -c 1`;
    expect(
      spawnSync("bash", ["-c", script], { cwd: folder({ t: "x".repeat(5e6) }), encoding: "utf8" }),
    ).toMatchObject({ status: 0, stdout: "x", stderr: "" });
  });
});

describe("list", () => {
  const values = [
    [NASTY, NASTY],
    ["", ""],
    ["__proto__", "\\"],
    ["db.host", NASTY],
    ["RANDOM", "a[$(touch x)]"],
  ];
  const files = { "p.json": JSON.stringify(Object.fromEntries(values)) };

  test("properties and JSON read back", () => {
    expect(
      new Map(parseProperties(run(files, "list -p p.json").stdout).map(({ name, value }) => [name, value])),
    ).toEqual(new Map(values));
    expect(new Map(Object.entries(JSON.parse(run(files, "list -p p.json --format json").stdout)))).toEqual(
      new Map(values),
    );
  });

  test("shell is safe to eval, and loses no name", () => {
    const cwd = folder();
    const script = run(files, "list -p p.json --format shell").stdout;
    expect(
      execFileSync("bash", ["-c", 'eval "$1"; printf %s "$db_host"', "-", script], { cwd }).toString(),
    ).toBe(NASTY);
    expect(readdirSync(cwd)).toEqual([]);
    expect(run({}, "list --format shell -Da.b=1 -Da_b=2")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"a.b" and "a_b"'),
    });
  });
});

test("check reports everything at once, each with its place and source line", () => {
  const files = {
    p: "host=h\na=${b}\nb=x \\\n  ${a}\nc=${open\n",
    t: "${host}\n\t${hots} ${x.${y}}\n${one\n",
  };
  const { status, stdout, stderr } = run(files, "check t -p p --use nested");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr.match(/^\w+:\d+:\d+/gm)).toEqual(["p:4:3", "p:5:3", "t:2:2", "t:2:14", "t:3:1"]);
  expect(stderr).toContain("a -> b -> a");
  expect(stderr).toContain(
    '${hots} is unset; did you mean "host"? That name is at p:1.\n  2 | \t${hots}…\n    | \t^^^^^^^\n',
  );
  expect(run({ t: "${one\n${two\n" }, "check t").stderr.match(/^t:\d+:\d+/gm)).toEqual(["t:1:1", "t:2:1"]);
  expect(run({ p: "a=1", t: "${a}" }, "check t -p p")).toMatchObject({ status: 0, stderr: "" });
});

describe("build files", () => {
  const files = {
    "build.xml": `<project>
      <property name="v" value="1"/>
      <exec executable="git" outputproperty="rev"/>
      <property name="jar" value="\${v}-\${rev}"/>
      <target name="t"><property name="w" value="\${typo}"/><echo>\${jar}</echo></target>
    </project>`,
  };

  test.each(["get jar", "list", "explain jar", "expand", "run t"])(
    "%s names what makes a value uncertain",
    (args) => {
      const call = (more) => run(files, `${args} -f build.xml${more}`, { input: "${jar}" });
      expect(call("")).toMatchObject({
        status: 0,
        stderr: expect.stringContaining("uncertain: <exec> at build.xml:3"),
      });
      expect(call(" --strict").status).toBe(1);
      expect(call(" --strict -Drev=r -Dtypo=x")).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("1-r"),
        stderr: "note: A dry run skips exec.\n",
      });
    },
  );

  test("a list that a skipped task could have added to says so", () => {
    const result = run({ "b.xml": "<project><script/></project>" }, "list -f b.xml --strict");
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("incomplete: <script> at b.xml:1"),
    });
  });

  test("targets count only when named", () => {
    expect(run(files, "get v -file build.xml --strict").stdout).toBe("1\n");
    expect(run(files, "check -buildfile build.xml").status).toBe(0);
    expect(run(files, "check -f build.xml --strict")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("build.xml:5:50: error: ${typo} is unset"),
    });
  });

  test("explain --json tells what lost to what", () => {
    const { builtFrom, uncertain } = JSON.parse(
      run({ ...files, p: "v=2" }, "explain jar --json -f build.xml -p p -Dv=3").stdout,
    );
    expect(builtFrom[0]).toMatchObject({
      name: "v",
      value: "3",
      source: { label: "-D" },
      lost: [
        { value: "2", source: { line: 1 } },
        { value: "1", source: { line: 2 }, lostTo: { label: "-D" } },
      ],
    });
    expect(uncertain).toMatchObject({ task: "exec", line: 3 });
  });
});

test.each([
  ["expnad", 2, /did you mean expand/],
  ["get", 2, /usage: propertyhelper get NAME/],
  ["get a --stritc", 2, /did you mean --strict/],
  ["get a -Da", 2, /-Da=VALUE/],
  ["get a --format json", 2, /does not take --format/],
  ["get a --use evn", 2, /did you mean env/],
  ["get a --target t", 2, /-f FILE/],
  ["list --format toml", 2, /expected one of/],
  ["expand a b -o c", 2, /--out-dir/],
  ["get a -p none", 1, /^none: error: There is no such file\.\n$/],
  ["get hots -Dhost=1", 1, /did you mean "host"/],
  ["run", 1, /^build.xml: error: There is no such file\.\n$/],
])("%s exits with %d", (args, status, message) => {
  expect(run({}, args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});

test("help has examples, and colour follows NO_COLOR", () => {
  expect(run({}, "list --help").stdout).toMatch(/Examples:\n {2}propertyhelper list /);
  expect(run({}, "get a", { env: { FORCE_COLOR: "1", NO_COLOR: "" } }).stderr).toContain("\x1b[");
  expect(run({}, "get a", { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stderr).not.toContain("\x1b[");
});
