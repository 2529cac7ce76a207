import { posix } from "node:path";
import { DEFAULT_LIMITS } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { ProjectFiles } from "./files.js";
import { dotenvFilesOf, loadProject } from "./project.js";
import { containerOf } from "./service.js";
import { fill, hasNoValue, readInTurn } from "./variables.js";

async function variablesOf(texts) {
  const disk = {
    resolve: posix.resolve,
    list: () => Object.keys(texts),
    read: async (file) => texts[posix.relative("/shop", file)],
  };
  const files = new ProjectFiles(disk, DEFAULT_LIMITS, (error) => {
    throw error;
  });
  const outside = () => [];
  const lines = readInTurn(await files.linesOf(dotenvFilesOf("/shop", outside, files)), outside);
  const { services, variables } = await loadProject({ folder: "/shop", outside, lines }, files);
  const settings = await containerOf(services.get("web"), variables, files);
  return Object.fromEntries(settings.map((it) => [it.name, hasNoValue(it) ? undefined : fill(it).text]));
}

test("a service gets its base's environment over its own env_file, filled from .env", async () => {
  const texts = {
    ".env": "HOST=db",
    "web.env": "A=file\nB=$A",
    "base/all.yml": "services: {base: {environment: [A=$HOST, HOST]}}",
    "compose.yaml": "services: {web: {env_file: web.env, extends: {file: base/all.yml, service: base}}}",
  };
  expect(await variablesOf(texts)).toEqual({ A: "db", B: "db", HOST: "db" });
});
