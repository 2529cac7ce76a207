import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { ConfigFile } from "./config-file.js";

/** What a module exports. */
export type Module = Record<string, unknown>;

/** A way to find and run modules, as seen from one folder. */
export interface ModuleLoader {
  /** The file that a package or a path stands for, if there is one. */
  find(name: string): string | undefined;
  /** Runs the file that was found for `name`, unless it has run before. */
  load(file: string, name: string): Promise<Module>;
  /** Runs a file again, whose text is now `text`. */
  reload(file: string, text: string): Promise<Module>;
}

/** Gives a folder's `ModuleLoader`: Node's own here, and jiti in `@propertyhelper/config`. */
export type LoaderAt = (folder: string) => ModuleLoader | Promise<ModuleLoader>;

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
  "package-lock.json": "npm install",
};

/** The text of each script as it was first loaded. Node would go on giving that module. */
const firstTexts = new Map<string, string>();

/** Imports a config that is a script. `text`, as for an encoding that Node does not read, is run in place of the file. */
export async function importConfig(loaderAt: LoaderAt, path: string, text?: string): Promise<ConfigFile> {
  const file = realpathSync(path);
  try {
    const loader = await loaderAt(dirname(file));
    const module = await loading(file, () =>
      text === undefined ? importCurrent(loader, file) : loader.reload(file, text),
    );
    if (module.default === undefined)
      throw new PropertyError("CONFIG", "The config has no default export; write export default { ... }.");
    return { content: module.default, placeOf: () => ({ file: path }) };
  } catch (error) {
    throw (error as PropertyError).with({ file: path });
  }
}

/** Imports one of the user's own files as it is now, for a program that runs while they are edited. */
function importCurrent(loader: ModuleLoader, file: string): Promise<Module> {
  const text = readFileSync(file, "utf8");
  if (!firstTexts.has(file)) firstTexts.set(file, text);
  return firstTexts.get(file) === text ? loader.load(file, file) : loader.reload(file, text);
}

/**
 * Imports a package or a path as a module in the first of `folders` that has it would.
 * `fallback` stands in for a missing package.
 */
export async function importFrom(
  loaderAt: LoaderAt,
  folders: readonly string[],
  name: string,
  fallback?: () => Promise<Module>,
): Promise<Module> {
  const packageName = name.split("/", name.startsWith("@") ? 2 : 1).join("/");
  const isPath = name.startsWith(".") || isAbsolute(name);
  if (fallback && !folders.some((folder) => findUp(folder, [join("node_modules", packageName)])))
    return unwrap(await fallback());

  for (const folder of folders) {
    const loader = await loaderAt(folder);
    const file = loader.find(name);
    if (file) return loading(name, () => (isPath ? importCurrent(loader, file) : loader.load(file, name)));
    const local = isPath ? undefined : loader.find(`./${name}`);
    if (local) return loading(name, () => loader.load(local, local));
  }
  const advice = adviceOnMissing(name, packageName, folders[0] ?? "");
  throw new PropertyError("CONFIG", `The module "${name}" is not found; ${advice}`);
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
    throw new PropertyError("CONFIG", `The module "${name}" fails to load: ${messageOf(cause)}`, {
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
