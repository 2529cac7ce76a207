// What a syntax's members must be and give. The loader of a config and the testkit both judge by this.
import { suggest } from "@propertyhelper/explain";
import type { Setting } from "../ranking.js";
import type { Claim, Syntax } from "./syntax.js";

/** What a value must be, in words and as a test. */
type Rule = [expected: string, fits: (value: unknown) => boolean];

/** The members of a syntax that are functions. */
export type SyntaxMethod = Exclude<keyof Syntax, "name" | "delegates" | keyof typeof VALUES>;

/** The formats of property files. */
export const FORMATS = ["properties", "xml", "env", "json", "yaml"];

/** The methods that may give a promise. */
export const ASYNC_METHODS: readonly SyntaxMethod[] = ["readSettings", "withoutComments", "claims"];

const listOf =
  <Item>(fits: (item: Partial<Item> | null) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(fits);

const BOOLEAN: Rule = ["true or false", (it) => typeof it === "boolean"];
const FUNCTION: Rule = ["a function", (it) => typeof it === "function"];
const FORMAT: Rule = [`one of ${FORMATS.join(", ")}`, (it) => FORMATS.includes(it as string)];
const TEXT: Rule = ["a string", (it) => typeof it === "string"];
const TEXTS: Rule = ["a list of strings", listOf(TEXT[1])];
const ENTRIES: Rule = [
  "a list of { name, value }",
  listOf<Setting>((it) => typeof it?.name === "string" && (it.value !== undefined || it.shape !== undefined)),
];

const CLAIM: Record<keyof Claim, Rule> = {
  files: TEXTS,
  folder: TEXT,
  profiles: TEXTS,
  templates: TEXTS,
  format: FORMAT,
  droppedTags: TEXTS,
  readMore: FUNCTION,
  reads: TEXTS,
  consumes: TEXTS,
  provides: TEXTS,
  examples: TEXTS,
  buildFile: TEXT,
  unchecked: TEXT,
};

const isClaim = (claim: Claim | null): boolean =>
  typeof claim === "object" &&
  claim !== null &&
  Object.entries(claim).every(
    ([key, value]) =>
      Object.hasOwn(CLAIM, key) && (value === undefined || CLAIM[key as keyof Claim][1](value)),
  );

const VALUES = { environment: BOOLEAN, takesOnly: BOOLEAN, takesService: BOOLEAN, defaultFormat: FORMAT };

const RESULTS: Record<SyntaxMethod, Rule> = {
  variablesFor: TEXTS,
  filesIn: TEXTS,
  defaultFiles: TEXTS,
  parse: [`${ENTRIES[0]}, or undefined`, (it) => it === undefined || ENTRIES[1](it)],
  readSettings: ENTRIES,
  withoutComments: TEXT,
  caveatsIn: [
    "a list of { reason, reference, offset }",
    listOf<Record<string, unknown>>((it) => TEXTS[1]([it?.reason, it?.reference]) && Number(it?.offset) >= 0),
  ],
  claims: ["a list such as [{ files: [name] }] or [{ templates: [name] }]", listOf(isClaim)],
  plainName: TEXT,
};

/** The names of a syntax's methods. */
export const SYNTAX_METHODS = Object.keys(RESULTS) as SyntaxMethod[];

/** Each member that has the wrong type or looks mistyped, with the words that follow its name. A syntax may have members of its own. */
export function problemsInMembers(syntax: object): [member: string, problem: string][] {
  const rules = [...Object.entries(VALUES), ...SYNTAX_METHODS.map((it) => [it, FUNCTION] as const)];
  const absent = rules.map(([member]) => member).filter((member) => !(member in syntax));
  const problems: [string, string][] = [];
  for (const [member, [expected, fits]] of rules) {
    const value = Reflect.get(syntax, member);
    if (value !== undefined && !fits(value)) problems.push([member, `must be ${expected}`]);
  }
  for (const member of Object.keys(syntax).filter((it) => !(it in VALUES || it in RESULTS))) {
    const meant = suggest(member, absent);
    if (meant) problems.push([member, `is unknown, and looks like a typo for ${meant}`]);
  }
  return problems;
}

/** What is wrong with a method's result, if anything is, in words that follow the method's name. */
export function problemInResult(method: SyntaxMethod, result: unknown): string | undefined {
  const [expected, fits] = RESULTS[method];
  return fits(result) ? undefined : `must give ${expected}`;
}
