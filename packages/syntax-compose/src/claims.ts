import { isEnvExample } from "@propertyhelper/property-files";
import type { Syntax } from "@propertyhelper/resolve";

/** Composer's own files start with the same letters. */
const COMPOSE_FILE = /^(?!composer)(docker-)?compose.*\.ya?ml$/;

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

/** Claims the Compose files of a folder, with the `.env` beside them. */
export const claimFiles: Syntax["claims"] = async (names, { read }) => {
  const templates: string[] = [];
  for (const name of names.filter((it) => COMPOSE_FILE.test(it))) {
    const text = await read(name).catch(() => "");
    if (!isOtherTools(text) && !isTemplate(text)) templates.push(name);
  }
  const files = names.filter((name) => name === ".env");
  const examples = names.filter(isEnvExample);
  return templates.length
    ? [{ templates, format: "yaml", files, examples, provides: ["COMPOSE_PROJECT_NAME"] }]
    : [];
};
