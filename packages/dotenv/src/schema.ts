import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { MASK, type Secrets } from "@propertyhelper/secrets";

/** The part of the Standard Schema interface that is needed here. zod, valibot and ArkType all have it. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Validation<Output> | Promise<Validation<Output>>;
  };
}

/** What a schema makes of a value. */
export type Validation<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A variable, and where in a file it was written if that is where it came from. */
export type Supplier = (name: string) => {
  value: string | undefined;
  place?: Pick<ErrorDetails, "file" | "line">;
};

/** The schema's output. Otherwise it throws an error that has a line for each issue. */
export function outputOf<Output>(
  validation: Validation<Output>,
  supplier: Supplier,
  secrets: Secrets,
): Output {
  if (!validation.issues) return validation.value;
  const issues = secrets.reveals
    ? validation.issues
    : Array.from(validation.issues, (issue) => masked(issue, supplier, secrets));
  const problems = Array.from(issues, (issue) => describe(issue, supplier));
  const [first = new PropertyError("SCHEMA", "The schema refuses the variables."), ...others] = problems;
  const reason = [first.reason, ...others.map(({ message }) => message)].join("\n");
  throw new PropertyError("SCHEMA", reason, { file: first.file, line: first.line, cause: issues });
}

const keyOf = (segment: NonNullable<Issue["path"]>[number]): PropertyKey =>
  typeof segment === "object" ? segment.key : segment;

/** The variable that an issue is about, if it is about one. */
const variableOf = ({ path }: Issue): string | undefined =>
  path?.[0] === undefined ? undefined : String(keyOf(path[0]));

/** An issue without what it says of a secret. Libraries also hang all the variables on it, which are left out. */
function masked(issue: Issue, supplier: Supplier, secrets: Secrets, name = variableOf(issue)): Issue {
  const value = name === undefined ? undefined : supplier(name).value;
  const isSecret = Boolean(name && value && (secrets.has(name) || secrets.maskText(value) !== value));
  const members = Object.entries(issue).flatMap(([key, member]): [string, unknown][] => {
    if (key === "issues" && Array.isArray(member))
      return [[key, member.map((inner) => masked(inner, supplier, secrets, name ?? variableOf(inner)))]];
    if (!/^(input|received|data|ctx)$/.test(key)) return [[key, member]];
    return member && typeof member === "object" ? [] : [[key, isSecret ? MASK : member]];
  });
  // What was received may be the secret's length, or the secret in another form.
  const message = isSecret
    ? issue.message.replace(/\b(received:? |\(was ).*?(?=\)?$)/is, `$1${MASK}`)
    : issue.message;
  const path = issue.path && Array.from(issue.path, (it) => (typeof it === "object" ? { key: it.key } : it));
  return secrets.maskData({ ...Object.fromEntries(members), message, ...(path && { path }) }) as Issue;
}

function describe(issue: Issue, supplier: Supplier): PropertyError {
  const { message } = issue;
  const name = variableOf(issue);
  if (name === undefined)
    return new PropertyError("SCHEMA", `The variables do not fit the schema (${message}).`);
  const { value, place } = supplier(name);
  // Some libraries quote what they were given, which may be a secret whose name does not say so.
  const discreet = value ? message.replaceAll(`"${value}"`, '"…"') : message;
  const subject =
    value === undefined ? `${name} is unset, which` : place ? name : `${name}, from the environment,`;
  return new PropertyError("SCHEMA", `${subject} does not fit the schema (${discreet}).`, place);
}
