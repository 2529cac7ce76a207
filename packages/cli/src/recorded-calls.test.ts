import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bin } from "../../../tests/command.js";
import { folder, root, rows } from "../../../tests/fixtures.js";

const bytes = (content) =>
  typeof content === "string" ? Buffer.from(content) : Buffer.from(content.base64, "base64");
const CASES = join(root, "tests/fixtures/cases");
const cases = readdirSync(CASES).flatMap((name) => (name.endsWith(".jsonl") ? rows(name, CASES) : []));

/** The errors and warnings of a report, each with its line and column unless `wanted` names it without. */
function placesIn(report, wanted) {
  const found = JSON.parse(report).problems.filter(({ level }) => level !== "hint");
  const placeOf = ({ file, line, column, level }) =>
    wanted.includes(`${file} ${level}`) ? `${file} ${level}` : `${file}:${line}:${column} ${level}`;
  return found.map(placeOf).sort();
}

test.each(cases.map((it) => [it.name, it]))(
  "%s",
  (_name, {
    files = {},
    args,
    env,
    stdin = "",
    status = 0,
    stdout,
    data,
    shows = "",
    never,
    stderr = "",
    orUncertain,
    orWarns,
    problems,
    anyStatus,
  }) => {
    const cwd = folder(
      Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytes(content)])),
    );
    const run = spawnSync(process.execPath, [bin, ...args], {
      cwd,
      input: stdin,
      env: { PATH: process.env.PATH, ...env },
    });
    const said = String(run.stderr);
    if (never) expect(run.stdout + said).not.toContain(never);
    if (orUncertain && run.status === 1) return expect(said).toMatch(/uncertain/);
    if (orWarns && new RegExp(`warning.*(${orWarns})`, "i").test(said)) return expect(run.status).toBe(0);
    expect(String(run.stdout)).toContain(shows);
    if (!anyStatus) expect(run.status, said).toBe(status);
    if (problems) expect(placesIn(run.stdout, problems)).toEqual(problems.toSorted());
    expect(said).toMatch(new RegExp(stderr, "s"));
    for (const version of data === undefined ? [] : ["1.1", "1.2"])
      expect(parse(String(run.stdout), { version })).toEqual(data);
    if (stdout !== undefined) expect(run.stdout.toString("latin1")).toBe(bytes(stdout).toString("latin1"));
  },
);
