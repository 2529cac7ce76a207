import { writeSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import type { ErrorDetails, PropertyError } from "@propertyhelper/core";
import type { Secrets } from "@propertyhelper/secrets";

const COLOURS = { error: 31, warning: 33, note: 36 };

export type Severity = keyof typeof COLOURS;

/** A reader that has gone, as `head` does, has all that it wanted. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: The command cannot write the output: ${error.message}.\n`);
  process.exit(1);
}

function write(stream: NodeJS.WriteStream, data: string | Uint8Array): void {
  if (!stream.listeners("error").includes(ignoreClosedPipe)) stream.on("error", ignoreClosedPipe);
  if (stream.writable) stream.write(data);
}

/** Setting up `process.stdout` loads Node's streams, which slows start-up. It is needed for Windows' console and for a full pipe. */
let needsStream = process.platform === "win32";

/** Writes a result to standard output. The caller may use the memory of `data` again. */
export function print(data: string | Uint8Array): void {
  let rest = typeof data === "string" ? Buffer.from(data) : data;
  try {
    while (rest.length && !needsStream) rest = rest.subarray(writeSync(1, rest));
  } catch {
    needsStream = true;
  }
  if (rest.length) write(process.stdout, Buffer.from(rest));
}

/** Writes a message to standard error. */
export function report(severity: Severity, message: string, { file, line, column }: ErrorDetails = {}): void {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isColoured =
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : process.stderr.isTTY && TERM !== "dumb");
  const label = isColoured ? `\x1b[1;${COLOURS[severity]}m${severity}\x1b[0m` : severity;
  const place = [file, line, column].filter(Boolean).join(":");
  write(process.stderr, `${place ? `${printable(place)}: ` : ""}${label}: ${printable(message)}\n`);
}

/** Writes an error to standard error, with its place first and its secrets masked. */
export function reportError(severity: Severity, whole: PropertyError, secrets: Secrets): void {
  const error = secrets.maskError(whole);
  const { file, line, column } = error;
  const { message } = error.with({ file: undefined, line: undefined, column: undefined });
  report(severity, message, file ? { file: showPath(file), line, column } : {});
}

/** Ends a message whose last words are advice, which may be a question. */
export const withStop = (message: string): string => (/[.?]$/.test(message) ? message : `${message}.`);

/** Messages quote untrusted text, which must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\t\n -~\xa0-\uffff]/g, "?");

/** A path as short as it can be said. */
export function showPath(path: string): string {
  const short = isAbsolute(path) ? relative("", path) : path;
  return short.startsWith("..") && isAbsolute(path) ? path : short || ".";
}
