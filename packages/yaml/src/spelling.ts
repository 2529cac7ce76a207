// How a text is written so that every reader gives it back.

/** What YAML forbids in a file, and what some reader takes for a line end or drops. */
const UNPRINTABLE = /[^\t\n -~\u00A0-\u2027\u202A-\uD7FF\uE000-\uFEFE\uFF00-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** What starts another kind of node, and what ends a plain scalar or is trimmed from it. */
const BREAKS_PLAIN = /^$|^[ ,[\]{}#&*!|>'"%@`]|^(-|\?|---|\.\.\.)( |$)|:( |$)| #| $|[\t\n]/;
const BREAKS_PLAIN_IN_FLOW = /[,[\]{}?]|^:/;

/** The plain scalars that are no strings to some reader of YAML 1.1 or 1.2. */
const TYPED = [
  /^(~|null|true|false|yes|no|on|off|y|n|=|<<|[-+]?\.(inf|nan))$/i,
  /^[-+]?0(b[01_]+|o[0-7_]+|x[\da-f_]+)$/i,
  /^[-+]?(\d[\d_]*)?(\.[\d_]*)?(e[-+]?[\d_]+)?$/i,
  // In base 60, as the ports `22:22` are.
  /^[-+]?\d[\d_]*(:[0-5]?\d)+(\.[\d_]*)?$/,
  /^\d{4}-\d\d?-\d\d?((t| +)\d\d?:\d\d?:\d\d?(\.\d*)?( *(z|[-+]\d\d?(:\d\d)?))?)?$/i,
];

export const isPrintable = (text: string): boolean => text.search(UNPRINTABLE) < 0;

/** Whether every reader takes a plain scalar for a string. */
export const readsAsString = (text: string): boolean => !TYPED.some((type) => type.test(text));

/** Whether every reader takes a plain scalar for the number or the boolean that prints as it is spelled. */
function readsAsItself(text: string): boolean {
  if (text === "true" || text === "false") return true;
  const number = Number(text);
  return /^-?[\d.]+$/.test(text) && String(number) === text && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
}

/** Whether a text may stand without quotes, on one line. */
export function fitsPlain(text: string, isInFlow: boolean): boolean {
  if (!isPrintable(text) || BREAKS_PLAIN.test(text) || (isInFlow && BREAKS_PLAIN_IN_FLOW.test(text)))
    return false;
  return readsAsString(text) || readsAsItself(text);
}

/** A text as it stands between double quotes. */
export function escapeDouble(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const doubleQuoted = (text: string): string => `"${escapeDouble(text)}"`;
