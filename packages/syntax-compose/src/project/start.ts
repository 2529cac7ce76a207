import type { Setting } from "@propertyhelper/resolve";
import { PASSED_ON } from "../env-file.js";
import type { ProjectFiles } from "./files.js";
import { dotenvFilesOf, type Start } from "./project.js";
import { layered, readInTurn, scopeOf, seeing } from "./variables.js";

/**
 * What Compose starts from in a folder: `-D`, then the environment, then the other `given` settings, and then those of
 * its own `.env` files that are not among them. `given` is in the order that `setAll` takes.
 */
export async function startIn(
  folder: string,
  given: readonly Setting[],
  environment: readonly Setting[],
  files: ProjectFiles,
): Promise<Start> {
  const copies = given.filter(({ value }) => value !== undefined).map((it) => ({ ...it }));
  const defined = copies.filter(({ user }) => user);
  const outside = layered(scopeOf(defined), scopeOf(environment));
  const sources = [...new Set(copies.map(({ file }) => file))].reverse();
  const own = dotenvFilesOf(folder, outside, files).filter(({ file }) => !sources.includes(file));
  const named = sources.flatMap((source) => copies.filter(({ file, user }) => file === source && !user));
  const lines = readInTurn([...(await files.linesOf(own)), ...named], outside);
  // Only a `.env` file is read in turn. A setting from elsewhere sees all the others.
  const all = layered(outside, scopeOf(lines));
  for (const it of [...defined, ...lines])
    if (!it.syntax?.inOrder && it.syntax !== PASSED_ON) it.sees = seeing(it, all).sees;
  return { folder, outside, lines };
}

/** The process's variables as settings. */
export const settingsOfVariables = (variables: Iterable<[string, string | undefined]>): Setting[] =>
  [...variables].flatMap(([name, value]) =>
    value === undefined ? [] : { name, value, label: "the environment", syntax: { isLiteral: true } },
  );
