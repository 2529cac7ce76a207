// Spellings that a format reads without complaint, and surely not as their author meant.

/** A backslash that escapes nothing, inside a word, as in `lib\ant.jar`. A pattern's `\d+` is too short for a folder. */
const IDLE_BACKSLASH = /[\w.}:]\\(?![tnrfu])[A-Za-z\d][\w.-]/;
/** After a drive, even `\t` and `\n` start a folder. */
const DRIVE = /^(file:\/*)?[A-Za-z]:[\\/]/;

/** What to tell of a value of `.properties`, as it is written, whose backslashes were meant as text. */
export function lostBackslash(written: string, name: string): string | undefined {
  if (!written.includes("\\")) return undefined;
  const single = written.replace(/\\(\\|u[\da-fA-F]{4}|[^A-Za-z\d])/g, (_, sign) =>
    sign === ":" ? sign : "/",
  );
  if (!IDLE_BACKSLASH.test(single) && !(DRIVE.test(single) && single.includes("\\"))) return undefined;
  return `The value of ${name} loses a backslash, which .properties reads as an escape; double each one, or write a path with "/".`;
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
  return `The value of ${name} keeps its inner quotes, where a shell would join the pieces; put all of it in one pair of quotes.`;
}
