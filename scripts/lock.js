// Two commands started together must not build over each other.
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a lock may name no process, as it is created first and written next. */
const WRITING_MS = 1000;

/** Runs `task` while the file at `path` names this process, after any other process that holds it has ended. */
export async function withLock(path, task) {
  let hasWaited = false;
  while (!tryToTake(path)) {
    await sleep(200);
    const holder = holderOf(path);
    if (holder === "nobody") rmSync(path, { force: true });
    else if (holder !== "unknown" && !hasWaited) {
      hasWaited = true;
      console.error(`Waiting for the set-up in process ${holder}. If there is none, delete ${path}.`);
    }
  }
  try {
    return task();
  } finally {
    rmSync(path, { force: true });
  }
}

function tryToTake(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

/** The id of the live process that holds the lock, "nobody", or "unknown" while it changes hands. */
function holderOf(path) {
  let id;
  try {
    id = readFileSync(path, "utf8").trim();
    if (!/^[1-9]\d{0,8}$/.test(id))
      return Math.abs(Date.now() - statSync(path).mtimeMs) > WRITING_MS ? "nobody" : "unknown";
    if (Number(id) === process.pid) return "nobody";
    process.kill(Number(id), 0);
    return id;
  } catch (error) {
    if (error.code === "ESRCH") return "nobody";
    if (error.code === "ENOENT") return "unknown";
    if (error.code === "EPERM") return id;
    throw error;
  }
}
