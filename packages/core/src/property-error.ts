/** The kinds of failure. Delegates may bring codes of their own. */
export type ErrorCode =
  | "SYNTAX"
  | "UNSET"
  | "CIRCULAR"
  | "REQUIRED"
  | "LIMIT"
  | "DELEGATE"
  | "ASYNC"
  | "ABORTED"
  | "USAGE"
  | (string & {});

/** What is known about a failure's place and cause. */
export interface ErrorDetails {
  file?: string;
  /** From 1. */
  line?: number;
  /** From 1. */
  column?: number;
  /** The index in the expanded text. */
  offset?: number;
  /** The failing reference, as written. */
  reference?: string;
  property?: string;
  delegate?: string;
  cause?: unknown;
}

const BRAND = Symbol.for("propertyhelper.error");

/** Everything that this project throws. The message holds the place and the reason, and never a value. */
export class PropertyError extends Error implements ErrorDetails {
  declare readonly code: ErrorCode;
  /** The message without the place. */
  declare readonly reason: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly offset?: number;
  declare readonly reference?: string;
  declare readonly property?: string;
  declare readonly delegate?: string;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const place = [details.file, details.line, details.column].filter(Boolean).join(":");
    // A nested name holds values, so the reference as written is the safer thing to print.
    const subject = (details.reference ?? details.property)?.slice(0, 100);
    super([place, reason, subject].filter(Boolean).join(": "));
    Object.assign(this, details, { name: "PropertyError", code, reason, [BRAND]: true });
  }

  /** A copy with more details, or corrected ones. */
  with(details: ErrorDetails): PropertyError {
    return new PropertyError(this.code, this.reason, { ...this, ...details });
  }

  /** Lets `instanceof` hold between the ESM and CommonJS builds. Tell errors apart by `code`, not by subclass. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return BRAND in Object(value);
  }
}

/** Turns whatever other people's code threw into a `PropertyError`. */
export function blame(cause: unknown, delegate?: string, property?: string): PropertyError {
  if (cause instanceof PropertyError)
    return cause.line ? cause : cause.with({ delegate, property, ...cause });
  const message = Object(cause).message ?? cause;
  // With the depth limit raised far enough, the engine's own limit comes first.
  const code = /call stack/.test(message) ? "LIMIT" : "DELEGATE";
  return new PropertyError(code, `${delegate ?? "function"} failed (${message})`, {
    delegate,
    property,
    cause,
  });
}

/** Calls a delegate, and blames it for what it throws. */
export function guard<T>(delegate: { name: string }, call: () => T, property?: string): T {
  try {
    return call();
  } catch (error) {
    throw blame(error, delegate.name, property);
  }
}

/** Adds the line and column of the error's offset in `text`, unless it is about a file of its own. */
export function locate(error: PropertyError, text: string): PropertyError {
  if (error.file) return error;
  // Splitting into lines would take more memory than a text of line ends does.
  const before = text.slice(0, error.offset);
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  for (; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return error.with({ line, column: before.length - start + 1 });
}
