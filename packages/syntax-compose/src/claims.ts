import { isEnvExample } from "@propertyhelper/property-files";
import type { Claim, ClaimContext } from "@propertyhelper/resolve";
import { dotenvPaths } from "./usual-files.js";

/** Composer's own files start with the same letters. */
const COMPOSE_FILE = /^(?!composer)(docker-)?compose.*\.ya?ml$/;

/** A `.env` with this line is Compose's, wherever its files lie. */
const NAMES_FILES = /^(export )?COMPOSE_FILE=["']?[^\s"']/m;

/** A workflow, a manifest or a playbook may be named after the Compose project that it starts. */
const isOtherTools = (text: string): boolean =>
  /^(jobs:|apiVersion:|- )/m.test(text) && !/^services:/m.test(text);

/** A line that starts with an action of Go's or Jinja's, or whose value does. Compose refuses both. */
const ACTION = /^[ \t]*(\{[{%#]|(- |[\w.-]+:) *\{[{%])/;

/** Whether a script must render a text before Compose can read it. In a block scalar, an action is a container's own. */
function isTemplate(text: string): boolean {
  let blockIndent = Number.POSITIVE_INFINITY;
  for (const line of text.split("\n")) {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > blockIndent) continue;
    if (ACTION.test(line)) return true;
    blockIndent = / [|>][-+\d]{0,2}(\s*$| +#)/.test(line) ? indent : Number.POSITIVE_INFINITY;
  }
  return false;
}

/** Claims the Compose files of a folder, with the `.env` beside them and the files that they name. */
export async function claimFiles(names: readonly string[], context: ClaimContext): Promise<Claim[]> {
  const { folder, root, disk } = context;
  // These name the files of the user's own folder, and not those of each project below it.
  const { COMPOSE_FILE: _files, COMPOSE_ENV_FILES: _envFiles, ...others } = context.variables ?? {};
  const variables = (folder === root && context.variables) || others;
  const read = (name: string): Promise<string> => context.read(name).catch(() => "");
  const templates: string[] = [];
  for (const name of names.filter((it) => COMPOSE_FILE.test(it))) {
    const text = await read(name);
    if (!isOtherTools(text) && !isTemplate(text)) templates.push(name);
  }
  const dotenv = names.filter((name) => name === ".env");
  if (!templates.length && !variables.COMPOSE_FILE && !(dotenv[0] && NAMES_FILES.test(await read(dotenv[0]))))
    return [];
  // To Compose, a link that leads nowhere is no file. A script may be meant to write its target.
  const isBroken =
    dotenv[0] && (await context.read(dotenv[0]).catch((error) => error.cause?.code)) === "ENOENT";
  const claim: Claim = {
    templates,
    format: "yaml",
    droppedTags: ["!reset"],
    files: dotenvPaths((name) => variables[name])?.reverse() ?? (isBroken ? [] : dotenv),
    // Where other files take its place, it is still no other tool's.
    reads: dotenv,
    examples: names.filter(isEnvExample),
    provides: ["COMPOSE_PROJECT_NAME"],
  };
  return disk
    ? (await import("./project/whole-claims.js")).wholeClaims(claim, { ...context, variables }, disk)
    : [claim];
}
