import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = mkdtempSync(join(tmpdir(), "propertyhelper-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Writes a file that lasts as long as the process. */
export function scratch(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const bin = here("../packages/cli/dist/bin/propertyhelper.cjs");
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
