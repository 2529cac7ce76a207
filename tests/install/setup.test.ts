import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../fixtures.js";
import { env, run, snapshot } from "./new-user.js";

test("a clone sets itself up past leftovers, says so on standard error, and prints only its result", () => {
  const clone = snapshot(folder());
  writeFileSync(join(clone, ".setup-lock"), "");
  mkdirSync(join(clone, "packages/leftover/dist"), { recursive: true });

  const args = ["start", "--", "get", "port", "-p", "examples/app.properties"];
  const { stdout, stderr } = spawnSync("npm", args, { cwd: clone, env, encoding: "utf8" });
  expect(stdout).toBe("8080\n");
  expect(stderr).toMatch(/^Installing the dependencies.*^Building \d+ packages/ms);
  expect(existsSync(join(clone, ".setup-lock"))).toBe(false);
  expect(run(clone, "npm", "start")).toMatch(/^Usage:/);
});
