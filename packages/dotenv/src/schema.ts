import { type ErrorDetails, PropertyError } from "@propertyhelper/core";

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
export function outputOf<Output>(validation: Validation<Output>, supplier: Supplier): Output {
  if (!validation.issues) return validation.value;
  const faults = validation.issues.map((issue) => describe(issue, supplier));
  const [first = new PropertyError("SCHEMA", "the schema refuses the variables"), ...others] = faults;
  const reason = [first.reason, ...others.map(({ message }) => message)].join("\n");
  throw new PropertyError("SCHEMA", reason, { file: first.file, line: first.line, cause: validation.issues });
}

function describe({ message, path }: Issue, supplier: Supplier): PropertyError {
  const [segment] = path ?? [];
  if (segment === undefined)
    return new PropertyError("SCHEMA", `the variables do not fit the schema (${message})`);
  const name = String(typeof segment === "object" ? segment.key : segment);
  const { value, place } = supplier(name);
  // Some libraries quote what they were given, which may be a secret.
  const discreet = value ? message.replaceAll(`"${value}"`, '"…"') : message;
  const subject =
    value === undefined ? `${name} is unset, which` : place ? name : `${name}, from the environment,`;
  return new PropertyError("SCHEMA", `${subject} does not fit the schema (${discreet})`, place);
}
