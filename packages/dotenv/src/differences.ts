/** Spellings that dotenv with dotenv-expand reads in another way, where the author may have meant either. */
const DIFFERENCES: [written: RegExp, caveat: string][] = [
  [
    /^['`].*\\\$/s,
    String.raw`keeps its "\$" in single quotes, where dotenv-expand gives "$"; for "$", drop the backslash`,
  ],
  [
    /^(?!['`]).*(?<!\\)\$\$\{/s,
    String.raw`has "$$" before a brace, which stays as it is; write "\$" for each "$" that is text`,
  ],
  [
    /^(?!['`]).*\\\\\$[\w{]/s,
    String.raw`has "\\" before a placeholder, which is filled here and not in dotenv-expand; put it in single quotes if it is text`,
  ],
  [
    /^".*\\".*"$/s,
    String.raw`has \", which loses its backslash here and keeps it in dotenv; put the value in single quotes, without the backslash`,
  ],
  [
    /^".*\\\\[nr]/s,
    String.raw`has "\\" before "n" or "r", which stays here and is a line end in dotenv; put the value in single quotes`,
  ],
  [
    /^[^"'`#].*#(?<!\$\{[^}]{0,256})/,
    `goes on after its "#", where dotenv sees a comment; put it in quotes, or put a blank before the "#"`,
  ],
];

/** What to tell of a value, as it is written, that dotenv-expand would not give. */
export function caveatOf(written: string, name: string): string | undefined {
  const caveat = /\$\$|[\\#]/.test(written)
    ? DIFFERENCES.find(([look]) => look.test(written))?.[1]
    : undefined;
  return caveat && `The value of ${name} ${caveat}.`;
}
