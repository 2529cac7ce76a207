import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { PropertyError } from "@propertyhelper/core";
import type { Jiti, JitiOptions } from "jiti";

/** What a module exports. */
export type Module = Record<string, unknown>;

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
  "package-lock.json": "npm install",
};

/** The text of each script as it was first loaded. Node would go on giving that module. */
const firstTexts = new Map<string, string>();

async function loaderAt(file: string, options: JitiOptions = {}): Promise<Jiti> {
  const { createJiti } = await import("jiti").catch((cause) => {
    const reason =
      "Loading a module needs the package jiti, which cannot run here. In a bundle, mark jiti as external and install it.";
    throw new PropertyError("CONFIG", reason, { cause });
  });
  return createJiti(file, { fsCache: false, interopDefault: false, ...options });
}

/** Imports a config that is a script. With `isNew`, as for an encoding that Node does not read, `text` is run in place of the file. */
export async function importScript(path: string, text: string, isNew: boolean): Promise<Module> {
  const filename = realpathSync(path);
  return isNew ? loading(path, () => evaluate(filename, text)) : importFrom([dirname(filename)], filename);
}

async function evaluate(filename: string, text: string): Promise<Module> {
  const jiti = await loaderAt(filename, { moduleCache: false });
  return (await jiti.evalModule(text, { filename, async: true, forceTranspile: true })) as Module;
}

/** Imports one of the user's own files as it is now, for a program that runs while they are edited. */
function importCurrent(url: string, jiti: Jiti): Promise<Module> {
  const filename = fileURLToPath(url);
  const text = readFileSync(filename, "utf8");
  if (!firstTexts.has(filename)) firstTexts.set(filename, text);
  return firstTexts.get(filename) === text ? jiti.import<Module>(url) : evaluate(filename, text);
}

/**
 * Imports a package or a path as a module in the first of `folders` that has it would, TypeScript included.
 * `fallback` stands in for a missing package.
 */
export async function importFrom(
  folders: readonly string[],
  name: string,
  fallback?: () => Promise<Module>,
): Promise<Module> {
  const packageName = name.split("/", name.startsWith("@") ? 2 : 1).join("/");
  const isPath = name.startsWith(".") || isAbsolute(name);
  if (fallback && !folders.some((folder) => findUp(folder, [join("node_modules", packageName)])))
    return unwrap(await fallback());

  for (const folder of folders) {
    const jiti = await loaderAt(join(folder, "index.js"));
    const url =
      jiti.esmResolve(name, { try: true }) ??
      (isPath ? undefined : jiti.esmResolve(`./${name}`, { try: true }));
    if (url) return loading(name, () => (isPath ? importCurrent(url, jiti) : jiti.import<Module>(url)));
  }
  const advice = adviceOnMissing(name, packageName, folders[0] ?? "");
  throw new PropertyError("CONFIG", `The module loader cannot find "${name}"; ${advice}`);
}

/** To advise installing a file's name, or a guess at one of ours, would send the user to a stranger's package. */
function adviceOnMissing(name: string, packageName: string, folder: string): string {
  if (/^\.|^[^@].*[/\\]|\.[cm]?[jt]s$/.test(name) || isAbsolute(name))
    return `there is no such file in ${folder}.`;
  const own =
    /^(?:(?:tasks|ant)-)?(contrib)$|^(?:syntax-|docker-|apache-)?(ant|compose|dotenv|envsubst|spring)(?:-boot|-expand)?$/.exec(
      name,
    );
  if (own)
    return own[1] ? 'did you mean "@propertyhelper/tasks-contrib"?' : `did you mean the syntax "${own[2]}"?`;
  const lockFile =
    findUp(folder, Object.keys(LOCK_FILES) as (keyof typeof LOCK_FILES)[]) ?? "package-lock.json";
  return `if you know that package, install it with: ${LOCK_FILES[lockFile]} ${packageName} (or correct the name).`;
}

/** Whether `importFrom` found no module. One that failed to load has a cause. */
export const isNotFound = (error: unknown): boolean => error instanceof PropertyError && !error.cause;

async function loading(name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return unwrap(await load());
  } catch (cause) {
    throw new PropertyError("CONFIG", `The module loader cannot load "${name}": ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** A CommonJS module is its own default export, unless it was compiled from one that has a default. */
function unwrap(module: Module): Module {
  const inner = Object(module.default) as Module;
  if (inner.__esModule) return inner;
  const isNamespace = "default" in module || Symbol.toStringTag in module || module.__esModule;
  return isNamespace ? module : { default: module, optionTypes: module.optionTypes };
}

/** What an error says, on one line and with a stop at its end. */
export function messageOf(error: unknown): string {
  const message =
    error instanceof PropertyError ? error.reason : error instanceof Error ? error.message : String(error);
  const line = message.trim().replace(/\s*\n\s*/g, " ");
  return /[.?!]$/.test(line) ? line : `${line}.`;
}

function findUp<Name extends string>(folder: string, names: Name[]): Name | undefined {
  const found = names.find((name) => existsSync(join(folder, name)));
  return found ?? (dirname(folder) === folder ? undefined : findUp(dirname(folder), names));
}
