import { isEnvExample } from "@propertyhelper/property-files";
import type { Syntax } from "@propertyhelper/resolve";

/** Composer's own files start with the same letters. */
const COMPOSE_FILE = /^(?!composer)(docker-)?compose.*\.ya?ml$/;

/** A workflow, a manifest or a playbook may be named after the Compose project that it starts. */
const isOtherTools = (text: string): boolean =>
  /^(jobs:|apiVersion:|- )/m.test(text) && !/^services:/m.test(text);

/** Claims the Compose files of a folder, with the `.env` beside them. */
export const claimFiles: Syntax["claims"] = async (names, { read }) => {
  const templates: string[] = [];
  for (const name of names.filter((it) => COMPOSE_FILE.test(it)))
    if (!isOtherTools(await read(name).catch(() => ""))) templates.push(name);
  const files = names.filter((name) => name === ".env");
  const examples = names.filter(isEnvExample);
  return templates.length
    ? [{ templates, format: "yaml", files, examples, provides: ["COMPOSE_PROJECT_NAME"] }]
    : [];
};
