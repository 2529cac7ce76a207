import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./fixtures.js";

export const bin = join(root, "packages/cli/dist/bin/propertyhelper.cjs");

/** Runs the built command in `cwd`, under the heap that its limits are meant for. */
export function command(cwd, args, { env = {}, input = "" } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--max-old-space-size=512", bin, ...args], {
    cwd,
    input,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
    maxBuffer: 2 ** 30,
  });
  return { status, stdout: stdout.toString(), bytes: stdout, stderr: stderr.toString() };
}
