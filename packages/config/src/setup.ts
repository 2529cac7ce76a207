import { resolve } from "node:path";
import type { DelegateList } from "@propertyhelper/core";
import {
  type ConfigFile,
  findConfig,
  foldersOf,
  type Importer,
  importFrom,
  loadDelegates,
  loadUsed,
  NO_FILE,
  placed,
} from "@propertyhelper/loader";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import type { Config, SyntaxEntry } from "./config.js";
import { jitiAt } from "./import.js";
import type { PrepareOptions } from "./options.js";
import { readConfig, untrusted } from "./read-config.js";
import { defaultSyntax, loadSyntax, NO_SYNTAX } from "./syntaxes.js";
import { validate } from "./validate.js";

/** A config with its modules loaded: all that is the same whichever files are read. */
export interface Setup {
  /** The config's file, or `undefined` if there is none. */
  path: string | undefined;
  file: ConfigFile;
  config: Config;
  syntax: Syntax;
  /** The only names to expand, if there is such a list. */
  only: readonly string[] | undefined;
  /** The service whose variables are the properties, if one is named. */
  service: string | undefined;
  /** Those of the config and of the option `use`. */
  delegates: DelegateList;
  tasks: unknown[];
  /** The same with another syntax or, without `entry`, with a new one of its own kind. No other factory runs again. */
  withSyntax(entry?: SyntaxEntry): Promise<Setup>;
}

/** Finds and reads a config, and runs the factories of its syntax and its delegates. */
export async function loadSetup(options: PrepareOptions): Promise<Setup> {
  const { trusted = true, textOf, fileCache } = options.analysis ?? {};
  const { encoding, onWarning } = options;
  const cwd = resolve(options.cwd ?? "");
  const path =
    options.path === false ? undefined : options.path ? resolve(cwd, options.path) : findConfig(cwd);
  const file = path ? await readConfig(path, { encoding, onWarning, textOf, fileCache, trusted }) : NO_FILE;
  const config = validate(file);
  const bundled = new Map(Object.entries(options.bundled ?? {}));
  const importer =
    (...folders: string[]): Importer =>
    (name) =>
      trusted
        ? importFrom(jitiAt, folders, name, bundled.get(name))
        : (bundled.get(name)?.() ?? Promise.reject(untrusted(`"${name}"`)));
  const importOwn = path ? importer(...foldersOf(path)) : importer(cwd);

  async function chooseSyntax(named: SyntaxEntry | undefined): Promise<Choice> {
    const { syntax: own, secrets } = config;
    const isOwn = !named || named === [own].flat()[0];
    // To name the config's syntax again keeps its options.
    const isNamed = named && !(isOwn && Array.isArray(own));
    const only = options.only ?? (isOwn ? config.only : undefined) ?? optionsIn(named ?? own).only;
    const service = options.service ?? optionsIn(isNamed ? named : own).service;
    const given = { only, service, secrets };
    const choice = (syntax: Syntax): Choice => ({ syntax, only, service });
    if (isNamed) return choice(await loadSyntax(named, importer(cwd), given));
    if (own !== undefined)
      return choice(await placed(file, ["syntax"], () => loadSyntax(own, importOwn, given)));
    return choice(config.delegates ? NO_SYNTAX : await defaultSyntax(importOwn, given));
  }

  const chosen = await chooseSyntax(options.syntax);
  const delegates: DelegateList[] = [];
  if (config.syntax || !options.syntax)
    delegates.push(await loadDelegates(config.delegates ?? [], importOwn, file));
  for (const entry of options.use ?? []) delegates.push(await loadUsed(entry, importer(cwd)));
  const tasks: unknown[] = [];
  for (const [index, task] of (config.tasks ?? []).entries()) {
    tasks.push(
      typeof task === "string" ? (await placed(file, ["tasks", index], () => importOwn(task))).default : task,
    );
  }

  const setupWith = (named: SyntaxEntry | undefined, syntax: Choice): Setup => ({
    path,
    file,
    config,
    ...syntax,
    delegates,
    tasks: tasks.flat(),
    withSyntax: async (entry = named) => setupWith(entry, await chooseSyntax(entry)),
  });
  return setupWith(options.syntax, chosen);
}

type Choice = Pick<Setup, "syntax" | "only" | "service">;

const optionsIn = (entry: SyntaxEntry | undefined): SyntaxOptions => (Array.isArray(entry) && entry[1]) || {};
