import type { PropertyFormat } from "@propertyhelper/property-files";
import type { Syntax } from "@propertyhelper/resolve";
import { CATALOG, type DelegateId, onlyNames } from "./catalog.js";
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

const ALL = Object.keys(CATALOG) as DelegateId[];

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
  const listed = (params.get("order") ?? "").split(",").flatMap((id) => ALL.filter((it) => it === id));
  const state = {
    ...Object.fromEntries(FIELD_NAMES.map((name) => [name, read(name)])),
    order: [...new Set([...listed, ...ALL])],
    enabled: new Set((params.get("enabled") ?? ENABLED).split(",")),
  } as State;
  if (!state.syntax) return state;
  // Under a syntax, a link adds delegates with `use`, whatever its `enabled` holds.
  const onUnset = params.has("onUnset") ? state.onUnset : "";
  return withSyntax({ ...state, onUnset }, params.get("use")?.split(","));
}

/** The same texts under another syntax, with no option left over from the earlier one. */
export function chooseSyntax(state: State, syntax: string): State {
  if (!syntax) return { ...state, syntax };
  const { open, close, dialect, only } = FIELDS;
  return withSyntax({ ...state, syntax, open, close, dialect, only, onUnset: "", order: ALL });
}

/** Switches on the syntax's own delegates, and behind them those of `use`. */
function withSyntax(state: State, use: string[] = []): State {
  const own = ownOf(state);
  const dialect = SYNTAXES[state.syntax]?.dialect ?? state.dialect;
  return {
    ...state,
    dialect,
    order: [...new Set([...own, ...state.order])],
    enabled: new Set([...own, ...use]),
  };
}

/** A fragment never reaches the server, so a shared case stays between those who share it. */
export function toFragment(state: State): string {
  const lists = { order: state.order.join(), enabled: chosen(state).join(), use: added(state).join() };
  return `#${new URLSearchParams({ ...state, ...lists })}`;
}

/** The delegates that the syntax consists of. */
export const ownOf = ({ syntax }: State): DelegateId[] => SYNTAXES[syntax]?.own ?? [];

/** The delegates that are switched on, in order. */
export const chosen = ({ order, enabled }: State): DelegateId[] => order.filter((id) => enabled.has(id));

/** The delegates that are switched on besides the syntax's own. */
export const added = (state: State): DelegateId[] => chosen(state).filter((id) => !ownOf(state).includes(id));

/** The delegates that are made one by one: all, unless the library's syntax brings its own. */
export const madeSingly = (state: State): DelegateId[] =>
  SYNTAXES[state.syntax]?.library ? added(state) : chosen(state);

/** The library's syntax for a case, if the page has it. */
export const syntaxOf = ({ syntax, only }: State): Syntax | undefined =>
  SYNTAXES[syntax]?.library?.create({ only: onlyNames(only) });

/** How the syntax reads the data, if it has a way of its own. */
export const parserOf = (state: State): Syntax["parse"] =>
  state.format === "env" ? syntaxOf(state)?.parse : undefined;

/** The name that the data has in explanations and in the config. */
export const fileNameOf = ({ format }: State): string => (format === "env" ? ".env" : `data.${format}`);
