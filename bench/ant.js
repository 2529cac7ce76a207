import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { bin, here, scratch } from "./scratch.js";

/** Ant's jar, if Ant is installed. */
export function antJar() {
  const args = [bin, "get", "ant.core.lib", "--no-config", "-f", scratch("empty.xml", "<project/>")];
  return spawnSync(process.execPath, args, { encoding: "utf8" }).stdout.trim() || undefined;
}

/** Microseconds that Ant takes for each text, or `undefined` without Ant and a JDK. */
export function timeAnt(texts, expected) {
  const jar = antJar();
  const files = texts.map((text, index) => scratch(`${index}.txt`, text));
  const result =
    jar && spawnSync("java", ["-cp", jar, here("AntTimer.java"), ...files], { encoding: "utf8" });
  if (result?.status !== 0) return undefined;
  assert.deepStrictEqual(
    files.map((file) => readFileSync(`${file}.out`, "utf8")),
    expected,
  );
  return result.stdout.trim().split("\n").map(Number);
}
