// Spellings that a format reads without complaint, and surely not as their author meant.

/** A backslash that escapes nothing, inside a word, as in `lib\ant.jar`. A pattern's `\d+` is too short for a folder. */
const IDLE_BACKSLASH = /[\w.}:]\\(?![tnrfu])[A-Za-z\d][\w.-]/;
/** How a Windows path starts: with a drive, a dot or a server. */
const PATH_START = /(?:^|[=;:/])[A-Za-z]:(?=[\\/])|^\.\.?(?=\\)|^\/[\w.-]{2,64}(?=\\[A-Za-z]{2})/;
/** What starts as `Q:\nWhat` does, or asks a question, is a text. */
const TEXT = /^\\[nrt](?![a-z])|^\\[nrt][^?]*\?(\s|\\|$)/;

/** A value as it is written, with only the backslashes that stand alone before a letter or a digit. */
const withLoneBackslashes = (written: string): string =>
  written.replace(/\\(\\|u[\da-fA-F]{4}|[^A-Za-z\d])/g, (_, sign) => (sign === ":" ? sign : "/"));

/** What follows the start of a Windows path, in which even `\t` and `\n` start a folder. Without one it is empty. */
function pathIn(text: string): string {
  const start = PATH_START.exec(text);
  const path = start ? text.slice(start.index + start[0].length) : "";
  return TEXT.test(path) ? "" : path;
}

/** What to tell of a value of `.properties`, as it is written, whose backslashes were meant as text. */
export function lostBackslash(written: string, name: string): string | undefined {
  if (!written.includes("\\")) return undefined;
  const single = withLoneBackslashes(written);
  if (!IDLE_BACKSLASH.test(single) && !pathIn(single).includes("\\")) return undefined;
  return `The value of ${name} loses a backslash, which .properties reads as an escape; double each one, or write a path with "/".`;
}

/** What to tell of the text between double quotes, if it is a Windows path in which the format finds one of its `escapes`. */
export function mangledPath(inner: string, name: string, escapes = /\\/): string | undefined {
  if (!inner.includes("\\") || !escapes.test(pathIn(withLoneBackslashes(inner)))) return undefined;
  return `The value of ${name} loses a backslash, which is an escape in double quotes; write the path with "/".`;
}

/** For each quote, how a shell closes it, adds a piece, and opens it again. JSON in quotes has none of these. */
const JOINTS: Record<string, RegExp> = {
  "'": /'(\\'|"[^"]{1,256}"|\$\{?\w{1,256}\}?)?'/,
  '"': /"'[^']{1,256}'"|^(?![[{]).*""|^\$\{?\w+\}?"/s,
};

/** What to tell of the text between the quotes of a `.env` value, if a shell would read it as several pieces. */
export function joinedQuotes(inner: string, quote: string, name: string): string | undefined {
  if (!inner.includes(quote)) return undefined;
  if (!JOINTS[quote]?.test(quote === '"' ? inner.replace(/\\./g, "_") : inner)) return undefined;
  return keepsQuotes(name);
}

/** One word of a shell that goes on in quotes, as `a"b c"`. JSON, an option's `="a b"` and `O'Brien's` are none. */
const PARTLY_QUOTED = /^[\w$./~][\w${}./:@-]*(?:(?:"[^"]+"|'[^']+'(?![A-Za-z]))[\w${}./:@-]*)+$/;

/** As `joinedQuotes`, for a value that does not start with a quote. */
export function partlyQuoted(written: string, name: string): string | undefined {
  if (written.length > 1024 || !/["']/.test(written) || !PARTLY_QUOTED.test(written)) return undefined;
  return keepsQuotes(name);
}

const keepsQuotes = (name: string): string =>
  `The value of ${name} keeps its inner quotes, where a shell would join the pieces; put all of it in one pair of quotes.`;
