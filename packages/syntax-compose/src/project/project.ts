import type { Setting } from "@propertyhelper/resolve";
import { dotenvPaths, USUAL_NAMES, USUAL_OVERRIDES } from "../usual-files.js";
import { membersOf, scalarOf } from "./document.js";
import { nameOf, type ProjectFiles, type Reference } from "./files.js";
import type { Service } from "./service.js";
import { type Part, ServiceLoader } from "./services.js";
import { fill, layered, readInTurn, type Scope, scopeOf, seeing } from "./variables.js";

/** A Compose project, as far as it decides variables. */
export interface Project {
  /** What fills its placeholders. */
  variables: Scope;
  /** The setting of `COMPOSE_PROJECT_NAME` that Compose works out. */
  name: Setting;
  services: Map<string, Service>;
  /** The first is the project's own. */
  parts: Part[];
}

/** What is settled before Compose looks at a folder. */
export interface Start {
  folder: string;
  /** What beats every `.env` file, such as the environment. */
  outside: Scope;
  /** The lines of the files that give variables, the weakest first, as `readInTurn` gives them. */
  lines: readonly Setting[];
  /** The Compose files, where they are not those that Compose finds by itself. */
  composeFiles?: readonly string[];
}

/** Loads the project that Compose finds from a folder. */
export async function loadProject(start: Start, files: ProjectFiles): Promise<Project> {
  const early = layered(start.outside, scopeOf(start.lines));
  const references =
    start.composeFiles?.map((file) => ({ file })) ?? composeFilesOf(start.folder, early, files);
  const folder = references[0] ? files.folderOf(references[0].file) : start.folder;
  const beside = { file: files.disk.resolve(folder, ".env"), isOptional: true };
  const readsBeside = folder !== start.folder && dotenvPathsIn(start.outside) === undefined;
  const weaker = readInTurn(await files.linesOf(readsBeside ? [beside] : []), early);

  const unnamed = layered(early, scopeOf(weaker));
  const name = await projectName(references, folder, unnamed, files);
  const variables: Scope = (wanted) => (wanted === name.name ? [name] : unnamed(wanted));
  const loader = new ServiceLoader({ files, folder, variables }, [...weaker, ...start.lines]);
  return { variables, name, services: await loader.load(references), parts: loader.parts };
}

const textOf = (variables: Scope, name: string): string => {
  const [setting] = variables(name);
  return setting ? fill(setting).text : "";
};

const dotenvPathsIn = (outside: Scope): string[] | undefined => dotenvPaths((name) => textOf(outside, name));

/** The files that give a folder's variables, the weakest first. */
export function dotenvFilesOf(folder: string, outside: Scope, { disk }: ProjectFiles): Reference[] {
  const paths = dotenvPathsIn(outside);
  return (paths ?? [".env"]).map((path) => ({ file: disk.resolve(folder, path), isOptional: !paths }));
}

/** Those of `COMPOSE_FILE`, or else the usual ones of the nearest folder that has any. */
function composeFilesOf(folder: string, variables: Scope, files: ProjectFiles): Reference[] {
  const { disk } = files;
  const separator = textOf(variables, "COMPOSE_PATH_SEPARATOR") || (folder.startsWith("/") ? ":" : ";");
  const paths = textOf(variables, "COMPOSE_FILE").split(separator).filter(Boolean);
  const [namedBy] = variables("COMPOSE_FILE");
  if (namedBy && paths.length) {
    const isUncertain = !fill(namedBy).isWhole;
    return paths.map((path) => ({ file: disk.resolve(folder, path), namedBy, isUncertain }));
  }
  const names = disk.list(folder);
  const [main, override] = [USUAL_NAMES, USUAL_OVERRIDES].map((usual) =>
    usual.find((name) => names.includes(name)),
  );
  if (main) return [main, override ?? []].flat().map((name) => ({ file: disk.resolve(folder, name) }));
  const parent = files.folderOf(folder);
  return parent === folder ? [] : composeFilesOf(parent, variables, files);
}

/** Its own value, else the last `name:`, else the folder's name. */
async function projectName(
  references: readonly Reference[],
  folder: string,
  variables: Scope,
  files: ProjectFiles,
): Promise<Setting> {
  const name = "COMPOSE_PROJECT_NAME";
  if (textOf(variables, name)) return variables(name)[0] as Setting;
  let written: Setting | undefined;
  for (const reference of references) {
    for (const { root } of (await files.documentsOf({ ...reference, isOptional: true })) ?? [])
      written = scalarOf(membersOf(root).get("name")) ?? written;
  }
  const text = (written && fill(seeing(written, variables)).text) || nameOf(folder);
  const value = text
    .toLowerCase()
    .replace(/[^a-z\d_-]/g, "")
    .replace(/^[_-]+/, "");
  return { name, value, label: "the project's name", syntax: { isLiteral: true } };
}
