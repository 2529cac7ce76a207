import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { SHORT_NAMES } from "@propertyhelper/config";
import { choose } from "./arguments.js";

/** The module that `--use` names. A plain word is a bundled delegate or, failing that, an installed package. */
export async function moduleName(name: string): Promise<string> {
  const short = name.toLowerCase();
  const isModule = !Object.hasOwn(SHORT_NAMES, short) && (/[-./\\@]/.test(name) || (await isInstalled(name)));
  return isModule ? name : choose("delegate", short, SHORT_NAMES);
}

async function isInstalled(name: string): Promise<boolean> {
  const { createRequire } = await import("node:module");
  return (createRequire(resolve("index.js")).resolve.paths(name) ?? []).some((folder) =>
    existsSync(join(folder, name)),
  );
}
