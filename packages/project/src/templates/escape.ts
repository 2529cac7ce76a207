import { escapes } from "@propertyhelper/escapes";
import { html, shell, sql } from "./places/code.js";
import { json, properties, xml } from "./places/data.js";
import type { PlaceFormat } from "./places/place.js";

/** What `--escape` takes. */
export type EscapeName = keyof typeof escapes | "yaml" | "none";

/** How values go into a template: by YAML's scalars, by their places, through one function, or as they are. */
export type Escape = "yaml" | PlaceFormat | ((value: string) => string) | undefined;

const BY_ENDING: Record<string, Escape> = {
  yaml: "yaml",
  yml: "yaml",
  json,
  jsonc: json,
  xml,
  properties,
  html,
  htm: html,
  sh: shell,
  bash: shell,
  sql,
};

/** An ending that only says that a file is a template. */
const OF_TEMPLATES = /[._-](in|te?mpl|tpl|template|dist|envsubst|example|sample|default|orig)$/;

/** The escape that the user has asked for, or else that of the first name which tells a format. */
export function escapeFor(asked: EscapeName | undefined, names: readonly (string | undefined)[]): Escape {
  const endings = names.map(
    (it) => /\.(\w+)$/.exec(it?.toLowerCase().replace(OF_TEMPLATES, "") ?? "")?.[1] ?? "",
  );
  const ending = endings.find((it) => Object.hasOwn(BY_ENDING, it));
  const byName = ending === undefined ? undefined : BY_ENDING[ending];
  if (asked === undefined) return byName;
  if (asked === "none") return undefined;
  if (asked === "yaml") return asked;
  // To name a file's own format must not make it less safe.
  return asked !== "html" && byName && byName === BY_ENDING[asked] ? byName : escapes[asked];
}
