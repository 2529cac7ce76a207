import { setTimeout as sleep } from "node:timers/promises";
import { spawn } from "@lydell/node-pty";
import { expect, onTestFinished, test, vi } from "vitest";
import { bin } from "../../../../tests/command.js";
import { folder } from "../../../../tests/fixtures.js";

/** Names each signal that it gets. SIGUSR2 ends it. */
const SERVER = `for (const signal of ["SIGINT", "SIGQUIT", "SIGTERM"]) process.on(signal, () => console.log("got", signal));
  process.on("SIGUSR2", () => process.exit(7));
  console.log("parent", process.ppid, "is up");
  setTimeout(() => {}, 100_000);`;

/** As `npm start` does, it stays alive and passes Ctrl-C on to its child. */
const RUNNER = `const child = require("node:child_process").spawn(process.execPath, process.argv.slice(2), { stdio: "inherit" });
  process.on("SIGINT", () => child.kill("SIGINT"));
  child.on("exit", (status) => process.exit(status));`;

const exec = [bin, "exec", "--"];
const server = [process.execPath, "server.cjs"];

/** Starts Node on a real pseudo-terminal, and waits until the server is up. */
async function onTerminal(args, env = {}) {
  const cwd = folder({ "server.cjs": SERVER, "runner.cjs": RUNNER });
  const terminal = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, NO_COLOR: "1", ...env },
  });
  let screen = "";
  terminal.onData((text) => {
    screen += text;
  });
  const ended = new Promise((resolve) => terminal.onExit(resolve));
  onTestFinished(() => terminal.kill("SIGKILL"));
  const shows = (pattern) => vi.waitFor(() => expect(screen).toMatch(pattern), { timeout: 60_000 });
  await shows(/is up/);
  const commandId = Number(/parent (\d+)/.exec(screen)?.[1] ?? terminal.pid);

  /** The signals that the server got, once a second copy has had the time to arrive. */
  async function signals() {
    await shows(/got/);
    await sleep(1000);
    process.kill(args[0] === bin ? terminal.pid : commandId, "SIGUSR2");
    expect(await ended).toMatchObject({ exitCode: 7 });
    return Array.from(screen.matchAll(/got (\w+)/g), ([, name]) => name);
  }
  return { terminal, shows, signals, ended };
}

test.each([
  ["Ctrl-C", "\x03", "SIGINT"],
  ["Ctrl-\\", "\x1c", "SIGQUIT"],
])("one %s reaches the program once", async (_name, key, signal) => {
  const { terminal, signals } = await onTerminal([...exec, ...server]);
  terminal.write(key);
  expect(await signals()).toEqual([signal]);
});

test.each([
  ["under a runner that passes it on too", ["runner.cjs", ...exec, ...server], {}],
  ["on a system without cat", [...exec, ...server], { PATH: "/nowhere" }],
])("one Ctrl-C reaches the program once %s", async (_name, args, env) => {
  const { terminal, signals } = await onTerminal(args, env);
  terminal.write("\x03");
  expect(await signals()).toEqual(["SIGINT"]);
});

test.runIf(process.platform === "linux")("Ctrl-C reaches a program that has left the job", async () => {
  const { terminal, signals } = await onTerminal([...exec, "setsid", ...server]);
  terminal.write("\x03");
  expect(await signals()).toEqual(["SIGINT"]);
});

test("on a terminal, a signal to the command alone is passed on, before and after a Ctrl-C", async () => {
  const { terminal, shows, signals } = await onTerminal([...exec, ...server]);
  terminal.kill("SIGQUIT");
  await shows(/SIGQUIT/);
  terminal.write("\x03");
  await shows(/SIGINT/);
  await sleep(1000);
  terminal.kill("SIGINT");
  await shows(/SIGINT.*SIGINT/s);
  terminal.kill("SIGTERM");
  expect(await signals()).toEqual(["SIGQUIT", "SIGINT", "SIGINT", "SIGTERM"]);
});

test("Ctrl-C ends the command as it ends a program that does not catch it", async () => {
  const { terminal, ended } = await onTerminal([...exec, "sh", "-c", "echo is up; exec sleep 100"]);
  terminal.write("\x03");
  expect(await ended).toMatchObject({ signal: 2 });
});
