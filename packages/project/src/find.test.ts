import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { analyze, findProjects } from "./index.js";

async function found(cwd, path = ".", options = {}) {
  const projects = await findProjects(join(cwd, path), options);
  return projects.map(({ syntax, files }) => `${syntax}: ${files.map((it) => relative(cwd, it)).join(" ")}`);
}

test("each file goes to one project", async () => {
  const names = [
    "ops/compose.yaml ops/docker-compose.prod.yml ops/.env ops/.env.example ops/.env.test ops/composer.yml",
    "web/.env web/.env.local web/.env.prod web/.env.prod.local web/.env.bak web/.env.d.ts",
    "api/application.yml api/application-dev.properties api/config/application.yml api/applications.yml",
  ].flatMap((it) => it.split(" "));
  const cwd = folder({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "ant/build.xml": '<?xml version="1.0"?><!-- <a> --><!DOCTYPE project [<!ENTITY e "<b/>">]><project/>',
    "other/build.xml": "<!-- <project> --><build/>",
  });
  expect(await found(cwd)).toEqual([
    "ant: ant/build.xml",
    "spring: api/application-dev.properties api/application.yml api/config/application.yml",
    "compose: ops/compose.yaml ops/.env ops/.env.example ops/docker-compose.prod.yml",
    "dotenv: ops/.env.test",
    "dotenv: web/.env.local web/.env web/.env.prod.local web/.env.prod",
  ]);
  expect(await found(cwd, "ops/.env")).toEqual([expect.stringMatching(/^compose/)]);
  expect(await found(cwd, "ops/composer.yml")).toEqual([]);
});

test("a .gitignore counts in its folder and below, also from above the folder that is searched", async () => {
  const cwd = folder({
    ".git/HEAD": "",
    ".gitignore": "out/\n/top\ntmp*\n.env\n",
    "a/.gitignore": "!tmp-kept\n",
    ...Object.fromEntries(["top", "a/top", "a/out", "a/tmp1", "a/tmp-kept"].map((it) => [`${it}/.env`, ""])),
  });
  const kept = ["dotenv: a/tmp-kept/.env", "dotenv: a/top/.env"];
  expect(await found(cwd)).toEqual(kept);
  expect(await found(cwd, "a", { trusted: true })).toEqual(kept);
  expect(await found(cwd, "a/out", { trusted: true })).toEqual(["dotenv: a/out/.env"]);
});

test("links that loop, a broken link and a pipe stop nothing", async () => {
  const cwd = folder({ "a/.env": "A=1", "b/x": "", "c/x": "" });
  symlinkSync("..", join(cwd, "a/up"));
  symlinkSync(".env", join(cwd, "b/.env"));
  execFileSync("mkfifo", [join(cwd, "c/.env")]);
  expect(await found(cwd)).toEqual(["dotenv: a/.env", "dotenv: b/.env"]);
  const { problems } = await analyze((await findProjects(cwd))[1]);
  expect(problems).toMatchObject([{ level: "error", code: "IO", file: join(cwd, "b/.env") }]);
});

test("a config has its files and templates, and its syntax claims before the others", async () => {
  const cwd = folder({
    "propertyhelper.config.json":
      '{ "syntax": "./ini.mjs", "files": ["a/.env"], "templates": ["**/*.{tpl,in}", "!old/**"] }',
    "ini.mjs": `export default { name: "ini", delegates: [],
      claims: (names) => names.filter((it) => it.endsWith(".ini")).map((it) => ({ files: [it] })) };`,
    ...Object.fromEntries(["a/.env", "a/x.tpl", "old/x.tpl", "b/x.ini", "b/.env"].map((it) => [it, ""])),
  });
  expect(await found(cwd, ".", { trusted: true })).toEqual([
    "ini: propertyhelper.config.json a/x.tpl a/.env",
    "ini: b/x.ini",
    "dotenv: b/.env",
  ]);
  expect(await found(cwd, "a/x.tpl", { trusted: true })).toEqual([expect.stringMatching(/^ini: property/)]);
  expect(await found(cwd)).toEqual(["none: propertyhelper.config.json", "dotenv: a/.env", "dotenv: b/.env"]);
});

test("a path that does not exist is an error", async () => {
  await expect(findProjects(join(folder(), "x"))).rejects.toMatchObject({ code: "IO" });
});
