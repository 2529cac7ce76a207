// Runs each new task of tests/fixtures/ant-writes/cases.jsonl in the installed Ant, and records the paths that it changes.
import { execFileSync } from "node:child_process";
import { cpSync, lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./packages.js";

const fixtures = join(root, "tests/fixtures/ant-writes");
const scratch = mkdtempSync(join(tmpdir(), "ant-writes-"));
const ant = (cwd, file) =>
  execFileSync("ant", ["-q", "-f", file, `-Dbasedir=${cwd}`], { cwd, stdio: "pipe" });

/** Each path below a folder, with what tells whether it has changed. */
function snapshot(folder) {
  const stamp = (stats) => (stats.isDirectory() ? "folder" : `${stats.size} ${stats.mtimeMs}`);
  const paths = readdirSync(folder, { recursive: true }).sort();
  return new Map(paths.map((path) => [path, stamp(lstatSync(join(folder, path)))]));
}

const start = mkdtempSync(join(scratch, "start-"));
ant(start, join(fixtures, "setup.xml"));
const files = [...snapshot(start)].flatMap(([path, stamp]) => (stamp === "folder" ? [] : path));
writeFileSync(join(fixtures, "files.txt"), `${files.join("\n")}\n`);

function changesOf(task) {
  const folder = mkdtempSync(join(scratch, "case-"));
  cpSync(start, folder, { recursive: true, preserveTimestamps: true });
  const before = snapshot(folder);
  writeFileSync(join(scratch, "build.xml"), `<project>${task}</project>`);
  ant(folder, join(scratch, "build.xml"));
  const after = snapshot(folder);
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (path) => before.get(path) !== after.get(path),
  );
}

const file = join(fixtures, "cases.jsonl");
const rows = readFileSync(file, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
for (const row of rows) {
  try {
    row.changes ??= changesOf(row.task);
  } catch ({ message }) {
    console.error(`Ant fails on ${row.task}: ${message}`);
    process.exitCode = 1;
  }
}
writeFileSync(file, rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
rmSync(scratch, { recursive: true });
