import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { Variables } from "@propertyhelper/resolve";

type Warn = (warning: PropertyError) => void;

/** The names of the files that count for a mode, the strongest first. */
export function envFileNames(mode: string | undefined): string[] {
  return [...new Set([...(mode ? [`.env.${mode}.local`, `.env.${mode}`] : []), ".env.local", ".env"])];
}

/** The `.env` files in a folder that count for a mode, the strongest first. */
export function envFiles(cwd: string, mode: string | undefined): string[] {
  return envFileNames(mode)
    .map((name) => resolve(cwd, name))
    .filter(isFile);
}

/** A folder named .env is a Python environment. */
const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;

/** One path or several, as dotenv's option `path` takes them. */
export type DotenvPath = string | URL | readonly (string | URL)[];

/** The files that dotenv reads for a `path`. Any of them may be missing, but if all are, that is worth a word. */
export function filesAt(path: DotenvPath, cwd: string, onWarning: Warn): string[] {
  const given = [path].flat().filter(Boolean);
  if (!given.every((it) => typeof it === "string" || it.href))
    throw new PropertyError(
      "USAGE",
      'The option path must be a path, a URL or a list of them, such as ".env.test".',
    );
  const named = given.map((it) => resolve(cwd, typeof it === "string" ? withHome(it) : pathOf(it)));
  const found = named.filter(isFile);
  if (named.length && !found.length) {
    const reason = "There is no such file, so no variables are loaded; create it, or correct the path.";
    onWarning(new PropertyError("IO", reason, { file: named[0] }));
  }
  return found;
}

/** The files to read when a program names none. */
export function defaultFiles(
  cwd: string,
  mode: string | undefined,
  { DOTENV_CONFIG_PATH, DOTENV_PATH = DOTENV_CONFIG_PATH }: Variables,
  onWarning: Warn,
): string[] {
  return DOTENV_PATH ? filesAt(DOTENV_PATH, cwd, onWarning) : envFiles(cwd, mode);
}

// Importing node:url and node:os for these two would slow every start.
const pathOf = (url: URL): string => (existsSync(url) ? realpathSync(url) : url.pathname);
const withHome = (path: string): string =>
  path.replace(/^~(?=[/\\])/, () => process.env.HOME ?? process.env.USERPROFILE ?? "~");
