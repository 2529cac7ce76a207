import { DEFAULT_LIMITS, PropertyError } from "@propertyhelper/core";
import { isEnvExample } from "@propertyhelper/property-files";
import type { Claim, ClaimContext, Setting, SourceContext, SourceDisk } from "@propertyhelper/resolve";
import { USUAL_NAMES } from "../usual-files.js";
import { namesPassedOn } from "./document.js";
import { type Parses, ProjectFiles } from "./files.js";
import { loadProject, type Project } from "./project.js";
import { containerOf } from "./service.js";
import type { Part } from "./services.js";
import { settingsOfVariables, startIn } from "./start.js";
import { ranked } from "./variables.js";

const CONTAINER_ONLY =
  "only for a container; Compose fills placeholders from .env and the environment, so set it there";

const UNFILLED = { isLiteral: true };

/** One way to start a folder's project. */
interface Stack {
  folder: string;
  environment: readonly Setting[];
  /** Without them, Compose finds its files by itself. */
  composeFiles?: readonly string[];
  parses: Parses;
}

/** Follows a folder's claim through the files that it names. A Compose file that Compose does not find is a project by itself. */
export async function wholeClaims(
  plain: Claim,
  { folder, root, variables = {} }: ClaimContext,
  disk: SourceDisk,
): Promise<Claim[]> {
  const usual: Stack = {
    folder,
    environment: settingsOfVariables(Object.entries(variables)),
    parses: new Map(),
  };
  const { templates = [] } = plain;
  const isFound =
    !templates.length || templates.some((it) => USUAL_NAMES.includes(it)) || (await namesFiles(usual, disk));
  const claims = isFound ? (await claimsOfStack(plain, usual, disk)).claims : [];
  const mayLayOver = !isFound && folder !== root && !plain.files?.length;
  for (const file of templates.map((name) => disk.resolve(folder, name))) {
    if (!claims.some((it) => it.templates?.includes(file)))
      claims.push(...(await claimsOfFile(plain, { ...usual, composeFiles: [file] }, mayLayOver, disk)));
  }
  return claims;
}

/**
 * The claims of a file that is named to Compose with `-f`. One that `mayLayOver` a project in the folder above has that
 * project's `.env`, and its paths too if they lead nowhere from its own folder.
 */
async function claimsOfFile(
  plain: Claim,
  stack: Stack,
  mayLayOver: boolean,
  disk: SourceDisk,
): Promise<Claim[]> {
  const folder = disk.resolve(stack.folder, "..");
  const names = mayLayOver ? disk.list(folder) : [];
  const base = USUAL_NAMES.find((name) => names.includes(name));
  if (!base) return (await claimsOfStack(plain, stack, disk)).claims;
  const claim = { ...plain, files: names.includes(".env") ? ["../.env"] : [] };
  const alone = await claimsOfStack(claim, { ...stack, folder }, disk);
  if (alone.isWhole) return alone.claims;
  const composeFiles = [disk.resolve(folder, base), ...(stack.composeFiles ?? [])];
  const over = await claimsOfStack(claim, { ...stack, folder, composeFiles }, disk);
  return (over.isWhole ? over : alone).claims;
}

async function namesFiles({ folder, environment }: Stack, disk: SourceDisk): Promise<boolean> {
  const { lines } = await startIn(folder, [], environment, new ProjectFiles(disk, DEFAULT_LIMITS, () => {}));
  return [...environment, ...lines].some(({ name }) => name === "COMPOSE_FILE");
}

/** A claim for the project, and one for each included project that has variables of its own. It `isWhole` if nothing is wrong with its files. */
async function claimsOfStack(
  plain: Claim,
  stack: Stack,
  disk: SourceDisk,
): Promise<{ claims: Claim[]; isWhole: boolean }> {
  let isWhole = true;
  const files = new ProjectFiles(
    disk,
    DEFAULT_LIMITS,
    () => {
      isWhole = false;
    },
    stack.parses,
  );
  const readMore: Claim["readMore"] = (given, context) => moreSettings(stack, given, context);
  const loaded = await load(stack, [], files).catch((error) => {
    if (!(error instanceof PropertyError)) throw error;
  });
  // To read it again tells what is wrong.
  if (!loaded)
    return {
      claims: [{ ...plain, templates: stack.composeFiles ?? plain.templates, readMore }],
      isWhole: false,
    };

  const { project, ofContainers } = loaded;
  const composeFiles = project.parts.flatMap((it) => [...it.composeFiles]);
  const variableFiles = new Set(project.parts.flatMap(({ lines }) => lines.map(({ file }) => file)));
  const passesAllOn = ofContainers.some(({ file }) => variableFiles.has(file));
  const documents = await Promise.all(composeFiles.map((file) => files.documentsOf({ file })));
  const consumes =
    isWhole && !passesAllOn
      ? ["COMPOSE_*", "DOCKER_*", ...documents.flatMap((it) => it?.flatMap(namesPassedOn) ?? [])]
      : undefined;
  const folders = new Set([stack.folder, ...composeFiles.map((file) => files.folderOf(file))]);
  const examples = [...folders].flatMap((it) =>
    disk
      .list(it)
      .filter(isEnvExample)
      .map((name) => disk.resolve(it, name)),
  );
  const [own, ...included] = project.parts as [Part, ...Part[]];
  const claims = [
    {
      ...plain,
      templates: [...own.composeFiles],
      reads: [...(plain.reads ?? []), ...composeFiles, ...files.envFiles],
      examples,
      consumes,
      readMore,
    },
    ...included.map((part) => ({
      ...plain,
      templates: [...part.composeFiles],
      reads: [...part.composeFiles],
      consumes,
      readMore: async (given: readonly Setting[], context: SourceContext) =>
        variablesOf(part, project, given, context),
    })),
  ];
  return { claims, isWhole };
}

/** The project, and the settings of all its containers. A line that several get from the same settings stands once. */
async function load(
  { folder, environment, composeFiles }: Stack,
  given: readonly Setting[],
  files: ProjectFiles,
): Promise<{ project: Project; ofContainers: Setting[] }> {
  const project = await loadProject(
    { ...(await startIn(folder, given, environment, files)), composeFiles },
    files,
  );
  const distinct = new Map<string, Setting>();
  for (const service of project.services.values()) {
    for (const it of await containerOf(service, project.variables, files))
      distinct.set([it.file, it.line, it.name, ...(it.sees?.keys() ?? [])].join("\0"), it);
  }
  return { project, ofContainers: [...distinct.values()] };
}

/** Loads the project anew, as what the user has given may name other files. */
async function moreSettings(
  stack: Stack,
  given: readonly Setting[],
  context: SourceContext,
): Promise<Setting[]> {
  const { disk, helper, onProblem } = context;
  const files: ProjectFiles = new ProjectFiles(
    disk,
    helper.limits,
    (error, level) => {
      // A template that is no YAML is reported when it is filled.
      if (error.code !== "SYNTAX" || !files.brokenFiles.includes(error.file ?? "")) onProblem?.(error, level);
    },
    stack.parses,
  );
  // Where these two of `-D` count, the stack's environment has them.
  const seen = given.filter(({ name, user }) => !(user && /^COMPOSE_(FILE|ENV_FILES)$/.test(name)));
  const { project, ofContainers } = await load(stack, seen, files);
  // The values of `environment`, which alone have no syntax of their own, are checked in their Compose files.
  const hidden = onProblem
    ? ofContainers.map((it) => ({ syntax: UNFILLED, ...it, hidden: CONTAINER_ONLY }))
    : [];
  return [...variablesOf(project.parts[0] as Part, project, given, context), ...hidden];
}

/** The variables of a part that are not given yet. A check takes the project's name as one that Compose provides. */
function variablesOf(
  { lines }: Part,
  { name }: Project,
  given: readonly Setting[],
  { onProblem }: SourceContext,
): Setting[] {
  const read = new Set(given.map(({ file }) => file));
  const isWorkedOut = !onProblem && !name.sees;
  return [...ranked(lines.filter(({ file }) => !read.has(file))), ...(isWorkedOut ? [name] : [])];
}
