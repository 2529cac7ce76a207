import type { PropertyFormat } from "@propertyhelper/property-files";
import { CATALOG, type DelegateId } from "./catalog.js";

// Shared links hold these names and may rest on these defaults, so neither may change.
const FIELDS = {
  template: "Connect to ${url} as {{user:-guest}}.\nThe password is in ${pasword.file}.",
  properties:
    "stage=prod\nhost.prod=db1.example.org\nurl=https://${host.${stage}}/\npassword.file=/run/secrets/db",
  format: "properties",
  open: "{{",
  close: "}}",
  dialect: "compose",
  only: "",
  onUnset: "throw",
  explain: "url",
};
const ENABLED = "expander-default,expander-nested,expander-delimited,evaluator-stringops";

/** What the fields that are menus may hold. */
const CHOICES: Partial<Record<Field, string[]>> = {
  format: ["properties", "env", "json", "yaml"],
  dialect: ["compose", "envsubst", "dotenv"],
  onUnset: ["throw", "keep", "empty", ""],
};

export type Field = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as Field[];

/** The fields that have an editor. */
export type EditorField = "template" | "properties";

/** All that the user has typed and chosen. */
export type State = Record<Field, string> & {
  format: PropertyFormat;
  onUnset: "throw" | "keep" | "empty" | "";
  order: DelegateId[];
  enabled: Set<string>;
};

/** Reads the address's fragment. Whatever it lacks or garbles takes its default. */
export function fromFragment(fragment: string): State {
  const params = new URLSearchParams(fragment.slice(1));
  function read(name: Field): string {
    const value = params.get(name);
    return value === null || CHOICES[name]?.includes(value) === false ? FIELDS[name] : value;
  }
  const all = Object.keys(CATALOG) as DelegateId[];
  const listed = (params.get("order") ?? "").split(",").flatMap((id) => all.filter((it) => it === id));
  return {
    ...Object.fromEntries(FIELD_NAMES.map((name) => [name, read(name)])),
    order: [...new Set([...listed, ...all])],
    enabled: new Set((params.get("enabled") ?? ENABLED).split(",")),
  } as State;
}

/** A fragment never reaches the server, so a shared case stays between those who share it. */
export function toFragment(state: State): string {
  return `#${new URLSearchParams({ ...state, order: state.order.join(), enabled: chosen(state).join() })}`;
}

/** The delegates that are switched on, in order. */
export const chosen = ({ order, enabled }: State): DelegateId[] => order.filter((id) => enabled.has(id));

/** The name that the data has in explanations and in the config. */
export const fileNameOf = ({ format }: State): string => (format === "env" ? ".env" : `data.${format}`);
