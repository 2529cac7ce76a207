import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { choose } from "./arguments.js";

type Loaders = Readonly<Record<string, () => Promise<Record<string, unknown>>>>;

const DELEGATES: Loaders = {
  "@propertyhelper/evaluator-conditions": () => import("@propertyhelper/evaluator-conditions"),
  "@propertyhelper/evaluator-encodeurl": () => import("@propertyhelper/evaluator-encodeurl"),
  "@propertyhelper/evaluator-env": () => import("@propertyhelper/evaluator-env"),
  "@propertyhelper/evaluator-refid": () => import("@propertyhelper/evaluator-refid"),
  "@propertyhelper/evaluator-stringops": () => import("@propertyhelper/evaluator-stringops"),
  "@propertyhelper/evaluator-tostring": () => import("@propertyhelper/evaluator-tostring"),
  "@propertyhelper/evaluator-types": () => import("@propertyhelper/evaluator-types"),
  "@propertyhelper/expander-default": () => import("@propertyhelper/expander-default"),
  "@propertyhelper/expander-delimited": () => import("@propertyhelper/expander-delimited"),
  "@propertyhelper/expander-nested": () => import("@propertyhelper/expander-nested"),
  "@propertyhelper/expander-shell": () => import("@propertyhelper/expander-shell"),
  "@propertyhelper/local-properties": () => import("@propertyhelper/local-properties"),
  "@propertyhelper/preset-ant": () => import("@propertyhelper/preset-ant"),
  "@propertyhelper/preset-spring": () => import("@propertyhelper/preset-spring"),
  "@propertyhelper/system-properties": () => import("@propertyhelper/system-properties"),
};

/** Loaders for the delegates and tasks that come with the command, for the option `bundled` of `loadConfig`. */
export const bundledPackages: Loaders = {
  ...DELEGATES,
  "@propertyhelper/tasks-contrib": () => import("@propertyhelper/tasks-contrib"),
};

const SHORT_NAMES = Object.fromEntries(
  Object.keys(DELEGATES).map((name) => [
    name.replace(/^.*\/(evaluator-|expander-|preset-)?|-properties$/g, ""),
    name,
  ]),
);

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
