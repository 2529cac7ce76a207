// Records what the installed Ant prints for each run listed under tests/fixtures/ant.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./packages.js";

const cases = realpathSync(join(root, "tests/fixtures/ant"));

for (const name of readdirSync(cases)) {
  const cwd = join(cases, name);
  const file = join(cwd, "expected.json");
  if (!existsSync(file)) continue;
  const runs = JSON.parse(readFileSync(file, "utf8")).map(({ args }) => {
    const { stdout, status, error } = spawnSync("ant", args, {
      cwd,
      encoding: "utf8",
      env: { ...process.env, TZ: "UTC", LC_ALL: "C.UTF-8" },
    });
    if (error) throw error;
    const echoed = Array.from(stdout.matchAll(/^ *\[(?:echo|say)\] (.*)$/gm), ([, line]) =>
      line.replaceAll(cwd, "<dir>"),
    );
    return { args, stdout: echoed, fails: status !== 0 };
  });
  writeFileSync(file, `${JSON.stringify(runs, null, 2)}\n`);
}
