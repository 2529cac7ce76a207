import { writeSync } from "node:fs";
import type { ErrorDetails } from "@propertyhelper/core";

const COLOURS = { error: 31, warning: 33, hint: 36, note: 36 };

type Severity = keyof typeof COLOURS;

/** The executable replaces these two for the plugins. */
const exit = process.exit.bind(process);
let stdout = (): NodeJS.WriteStream => process.stdout;

const written = new Set<NodeJS.WriteStream>();

/** Keeps standard output for results. What a plugin prints there goes to standard error. */
export function reserveOutput(): void {
  const original = Object.getOwnPropertyDescriptor(process, "stdout")?.get;
  if (!original) return;
  stdout = () => original.call(process);
  Object.defineProperty(process, "stdout", { configurable: true, get: () => process.stderr });
}

/** Settles when all that was written has left the process. */
export function flushed(): Promise<unknown> {
  return Promise.all(Array.from(written, (stream) => new Promise((done) => stream.write("", done))));
}

/** A reader that has gone, as `head` does, has all that it wanted. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: The command cannot write the output: ${error.message}.\n`);
  exit(1);
}

function write(stream: NodeJS.WriteStream, data: string | Uint8Array): void {
  if (!written.has(stream)) written.add(stream.on("error", ignoreClosedPipe));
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
  if (rest.length) write(stdout(), Buffer.from(rest));
}

/** Writes a message to standard error. */
export function report(severity: Severity, message: string, { file, line, column }: ErrorDetails = {}): void {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isColoured =
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : process.stderr.isTTY && TERM !== "dumb");
  const label = isColoured ? `\x1b[1;${COLOURS[severity]}m${severity}\x1b[0m` : severity;
  const place = [file, line, column].filter(Boolean).join(":");
  const head = place ? `${printable(place).replaceAll("\n", "?")}: ` : "";
  write(process.stderr, withoutCommands(`${head}${label}: ${printable(message)}\n`));
}

/** Writes a line that is no problem to standard error. */
export function say(line: string): void {
  write(process.stderr, `${line}\n`);
}

/** Messages quote untrusted text, which must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\t\n -~\xa0-\uffff]/g, "?");

/** Nor may it steer a CI runner, which acts on a line that starts with `::`, and on `##[` or `##vso[` anywhere. */
export const withoutCommands = (text: string): string =>
  text.replace(/^([^\S\n]*:)(?=:)|(#)(?=#\w*\[)/gm, "$1$2 ");
