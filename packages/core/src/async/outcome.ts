/** How something ended. */
export type Outcome = { value: unknown } | { error: unknown };

export function unwrap(outcome: Outcome): unknown {
  if ("error" in outcome) throw outcome.error;
  return outcome.value;
}

/** The code of the error that it ended in, if any. */
export const codeOf = (outcome: Outcome | undefined): unknown => Object(Object(outcome).error).code;
