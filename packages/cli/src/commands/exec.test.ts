import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bin, command } from "../../../../tests/command.js";
import { folder } from "../../../../tests/fixtures.js";

const node = (script) => ["--", process.execPath, "-e", script];
const printing = (...names) =>
  node(`console.log(${JSON.stringify(names)}.map((name) => process.env[name]).join())`);

test.each([
  [[], "outer,outer,local,x"],
  [["--override"], "outer:more,outer:more,local,file"],
  [["-DA=given", "-Ddb.host=given"], "given,given,local,given"],
])("the environment, the files and %j", (flags, expected) => {
  const cwd = folder({ ".env": "A=$A:more\nB=$A\nC=base\ndb.host=file", ".env.local": "C=local" });
  const { stdout, stderr } = command(cwd, ["exec", ...flags, ...printing("A", "B", "C", "db_host")], {
    env: { A: "outer", db_host: "x" },
  });
  expect([stdout, stderr]).toEqual([`${expected}\n`, ""]);
});

test("with a source, the default files are not read", () => {
  const cwd = folder({ ".env": "A=1", "b.yml": "b: { c-d: 2 }" });
  expect(command(cwd, ["exec", "-p", "b.yml", ...printing("A", "b_c_d")]).stdout).toBe(",2\n");
});

test("no shell sees the arguments, and standard input reaches the program", () => {
  const script = "console.log(process.argv[1], fs.readFileSync(0, 'utf8'))";
  expect(command(folder(), ["exec", ...node(script), "$HOME;-p *"], { input: "in" }).stdout).toBe(
    "$HOME;-p * in\n",
  );
});

test.each([
  [["--", "no-such-program"], 127, /no such program/],
  [["--", "./.env"], 126, /no permission/],
  [["--", "node -v"], 127, /no shell splits "node \.\.\."/],
  [["--", "A=1", "node"], 127, /-DA=VALUE/],
  [[], 2, /usage/],
  [["--strict", "-DB=${none}", ...node("console.log(1)")], 1, /unset/],
  [["-Da.b=1", "-Da-b=2", ...node("console.log(1)")], 1, /would both be the variable a_b/],
])("%j starts nothing, and ends with %d", (args, status, message) => {
  expect(command(folder({ ".env": "A=1" }), ["exec", ...args])).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["SIGTERM", "process.on('SIGTERM', () => process.exit(9));", [9, null]],
  ["SIGHUP", "process.on('SIGHUP', () => process.exit(8));", [8, null]],
  ["SIGINT", "", [null, "SIGINT"]],
  ["SIGTERM", "", [null, "SIGTERM"]],
])(
  "%s is passed on to a program with %j, and the command ends as it does",
  async (signal, handler, ending) => {
    const child = spawn(
      process.execPath,
      [bin, "exec", ...node(`${handler} console.log("up"); setTimeout(() => {}, 60_000)`)],
      { cwd: folder() },
    );
    await once(child.stdout, "data");
    child.kill(signal);
    expect(await once(child, "close")).toEqual(ending);
  },
);

test("where Node says that it runs on Windows, a .cmd file is handed to cmd.exe with its arguments quoted", () => {
  const cwd = folder({
    "windows.cjs": 'Object.defineProperty(process, "platform", { value: "win32" });',
    "cmd.exe": '#!/bin/sh\nprintf "%s\\n" "$A" "$@"\nexit 3',
    "tool.cmd": "",
    ".env": "A=1",
  });
  chmodSync(join(cwd, "cmd.exe"), 0o755);
  const env = {
    NODE_OPTIONS: "--require ./windows.cjs",
    comspec: join(cwd, "cmd.exe"),
    PATHEXT: ".exe;.cmd",
  };
  expect(command(cwd, ["exec", "--", "tool", "a & b"], { env })).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^1\n.*\/c\n".*tool\.cmd" "a & b""\n$/s),
  });
});
