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
  | "TYPE"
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
  /** The failing placeholder, as written. */
  reference?: string;
  property?: string;
  /** The property in whose value it failed. The place then counts within that value, or is that property's line. */
  owner?: string;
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
  declare readonly owner?: string;
  declare readonly delegate?: string;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const place = [details.file, details.line, details.column].filter(Boolean).join(":");
    // A nested name holds values, so the placeholder as written is the safer thing to print.
    const subject = (details.reference ?? details.property)?.slice(0, 100);
    super([place, subject ? reason.replace(/\.$/, "") : reason, subject].filter(Boolean).join(": "));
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
