import type { PropertyFormat } from "@propertyhelper/property-files";
import { CATALOG, type DelegateId } from "./catalog.js";
import { SYNTAXES } from "./syntaxes.js";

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
  syntax: "",
};
const ENABLED = "expander-default,expander-nested,expander-delimited,evaluator-stringops";

/** What the fields that are menus may hold. */
const CHOICES: Partial<Record<Field, string[]>> = {
  format: ["properties", "env", "json", "yaml"],
  dialect: ["compose", "envsubst", "dotenv"],
  onUnset: ["throw", "keep", "empty", ""],
  syntax: ["", ...Object.keys(SYNTAXES)],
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
  const state = {
    ...Object.fromEntries(FIELD_NAMES.map((name) => [name, read(name)])),
    order: [...new Set([...listed, ...all])],
    enabled: new Set((params.get("enabled") ?? ENABLED).split(",")),
  } as State;
  // The syntax says which delegates count, whatever else a link holds.
  const { onUnset, ...implied } = impliedBy(state.syntax);
  return { ...state, ...implied, ...(onUnset === undefined || params.has("onUnset") ? {} : { onUnset }) };
}

/** The delegates and options that a syntax stands for. */
export function impliedBy(syntax: string): Partial<State> {
  const choice = SYNTAXES[syntax];
  if (!choice) return {};
  const { enabled, dialect = FIELDS.dialect, onUnset = "" } = choice;
  return { order: Object.keys(CATALOG) as DelegateId[], enabled: new Set(enabled), dialect, onUnset };
}

/** A fragment never reaches the server, so a shared case stays between those who share it. */
export function toFragment(state: State): string {
  return `#${new URLSearchParams({ ...state, order: state.order.join(), enabled: chosen(state).join() })}`;
}

/** The delegates that are switched on, in order. */
export const chosen = ({ order, enabled }: State): DelegateId[] => order.filter((id) => enabled.has(id));

/** The syntax that reads the data in a way of its own, if one does. */
export const readerOf = ({ syntax, format }: State) =>
  format === "env" ? SYNTAXES[syntax]?.reader : undefined;

/** The name that the data has in explanations and in the config. */
export const fileNameOf = ({ format }: State): string => (format === "env" ? ".env" : `data.${format}`);
