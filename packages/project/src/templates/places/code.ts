// The formats for code. What a value is to be there is for the user to say, so one that would end its place is refused.
import { BLOCK_COMMENT, LINE_COMMENT, type Place, type PlaceFormat } from "./place.js";

const inQuotes = (quote: string, signs: RegExp, ends: RegExp): Place => ({
  where: { "'": "in single quotes", '"': "in double quotes" }[quote] ?? "in backticks",
  signs,
  ends,
});

const BY_HAND = "quote it for that place yourself, and add --escape none";

const IN_SQL: Record<string, Place> = {
  // Only some databases read a backslash as an escape. One that a value's end follows is taken as text.
  "'": inQuotes("'", /(')|\\\\|\\'(?![,;)\s]|$)/g, /'|\\$/),
  '"': inQuotes('"', /(")/g, /"|\\$/),
  "`": inQuotes("`", /(`)/g, /`/),
  "--": LINE_COMMENT,
  "# ": LINE_COMMENT,
  "/*": BLOCK_COMMENT,
};

export const sql: PlaceFormat = {
  outermost: {
    where: "outside quotes",
    signs: /['"`]|--|\/\*|^# /gm,
    inner: ([sign]) => IN_SQL[sign],
    ends: /['"`;]|--|\/\*|\$\$/,
  },
  special: /['"`;\r\n]|^[-*/]|\\$|--|\/\*|\*\/|\$\$/,
  remedy: "quote it for your database yourself, and add --escape none",
  hasDollars: true,
};

/** In double quotes and in a here-document, a shell acts on these. */
const ACTIVE = /`|\$[\w{(@*#?$!-]|\\([$`"\\\n]|$)/;

/** A shell's words, in a script or between `$(` and `)`. */
const WORDS: Place = {
  where: "outside quotes",
  signs: /(\))|\\.|\$'|['"(]|(?<![^\s;])#|(?<!<)<<-?[ \t]*(["'\\]?)([A-Za-z_]\w*)["']?/gs,
  ends: /[\s;&|<>()'"`\\$]|^#/,
  inner([sign, , quote, delimiter]) {
    if (!delimiter) return IN_SHELL[sign];
    const end = `^\\t*${delimiter}\\r?$`;
    const ends = new RegExp(quote ? end : `${end}|${ACTIVE.source}`, "m");
    return { where: "in a here-document", signs: new RegExp(`(${end})`, "gm"), ends, remedy: BY_HAND };
  },
};

const IN_SHELL: Record<string, Place> = {
  "'": inQuotes("'", /(')/g, /'/),
  "$'": inQuotes("'", /(')|\\./gs, /['\\]/),
  '"': {
    ...inQuotes('"', /(")|\\.|\$\(|`/gs, new RegExp(`"|${ACTIVE.source}`)),
    inner: ([sign]) => ({ "$(": WORDS, "`": inQuotes("`", /(`)/g, WORDS.ends as RegExp) })[sign],
  },
  "(": WORDS,
  "#": LINE_COMMENT,
};

export const shell: PlaceFormat = {
  outermost: WORDS,
  special: WORDS.ends as RegExp,
  hasDollars: true,
  remedy:
    "add --escape shell and put no quotes around the placeholder, or add --escape none to put it in as it is",
};

const inScriptString = (quote: string): Place =>
  inQuotes(
    quote,
    new RegExp(`([${quote}\\r\\n])|\\\\.`, "g"),
    new RegExp(`[${quote}\\\\\\r\\n]|</|<!--|\\$\\{`),
  );

const IN_SCRIPT: Record<string, Place> = {
  "'": inScriptString("'"),
  '"': inScriptString('"'),
  "`": inScriptString("`"),
};

const SCRIPT: Place = {
  where: "in a script or a style",
  signs: /(<\/(?:script|style))|['"`]/gi,
  inner: ([sign]) => ({ ...(IN_SCRIPT[sign] as Place), remedy: BY_HAND }),
  // In the strings of a JSON value, a ";" ends nothing.
  ends: /<\/|<!--|^(?:[^";]|"(?:[^"\\]|\\.)*")*;|^[^{["].*;/s,
  remedy: BY_HAND,
};

const TAG: Place = {
  where: "in a tag",
  signs: /(>)|(\son\w+=)?(['"])/gi,
  inner([, , handler, quote = ""]) {
    const place = inQuotes(quote, new RegExp(`(${quote})`, "g"), new RegExp(quote));
    return handler ? { ...place, where: "in a handler", ends: /['"`\\;]/, remedy: BY_HAND } : place;
  },
  ends: /[\s"'<>]/,
};

const HTML_COMMENT: Place = { where: "in a comment", signs: /(-->)/g, ends: /--!?>/ };

export const html: PlaceFormat = {
  outermost: {
    where: "between tags",
    signs: /<!--|<(?:script|style)\b|<[a-z]/gi,
    inner: ([sign]) => (sign === "<!--" ? HTML_COMMENT : sign.length > 2 ? SCRIPT : TAG),
    ends: /</,
  },
  special: /[\s"'`<>;\\]|\$\{/,
  remedy: "add --escape html, or --escape none to put it in as it is",
};
