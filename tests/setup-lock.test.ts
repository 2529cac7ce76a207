import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { withLock } from "../scripts/lock.js";
import { folder } from "./fixtures.js";

const ended = String(spawnSync(process.execPath, ["-e", "0"]).pid);

test.each(["", "0", "-1", "not a number", ended])(
  "the set-up takes over a lock that holds %j",
  async (text) => {
    const lock = join(folder({ lock: text }), "lock");
    expect(await withLock(lock, () => readFileSync(lock, "utf8"))).toBe(String(process.pid));
    expect(existsSync(lock)).toBe(false);
  },
);

test("the set-up waits for a live holder, and says which", async () => {
  const holder = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const said = vi.spyOn(console, "error").mockImplementation(() => holder.stdin.end());
  const ending = once(holder, "exit");
  const lock = join(folder({ lock: String(holder.pid) }), "lock");
  expect(await withLock(lock, () => holder.exitCode)).toBe(0);
  expect(said.mock.calls).toEqual([[expect.stringContaining(`process ${holder.pid}`)]]);
  await ending;
});
