/** The kinds of file that hold properties. */
export type PropertyFormat = "properties" | "xml" | "env" | "json" | "yaml";

const ENDINGS = new Map<string, PropertyFormat>(
  Object.entries({
    properties: "properties",
    xml: "xml",
    json: "json",
    jsonc: "json",
    yaml: "yaml",
    yml: "yaml",
  } as const),
);

/** `.env`, `.env-dev`, `.envrc`, `env.example`, `prod.env`, `app.env.dist` and the like. */
const ENV_NAME = /(^\.?(dot|flask)?|\.)env(rc)?($|[._-])|[_-]env$/;

/** The format that a file's name tells. An ending counts even before another, as in `app.yaml.dist`. */
export function formatOfName(fileName: string): PropertyFormat | undefined {
  const name = fileName.toLowerCase();
  for (const ending of name.replace(/~$/, "").split(".").slice(1).reverse()) {
    const format = ending === "env" ? "env" : ENDINGS.get(ending.replace(/[_-].*/, ""));
    if (format) return format;
  }
  return ENV_NAME.test(name) ? "env" : undefined;
}

/** `.env.example`, `.env.prod.sample`, `env.dist`, `example.env` and the like. */
const ENV_EXAMPLE = /^(\.?env([._-].+)?[._-]|\.?(?=\w+\.env$))(examples?|sample|template|tpl|dist)(\.env)?$/i;

/** Whether a file's name tells that it shows which variables a `.env` file should have. */
export const isEnvExample = (fileName: string): boolean => ENV_EXAMPLE.test(fileName);

/** What gives a format away in a text that would also pass for `.properties`, as nearly any does. */
const SIGNS: [PropertyFormat, RegExp][] = [
  ["json", /^\s*(\{|\[\s*["{[\d\]])/],
  ["xml", /^\s*<[?!\w]/],
  ["yaml", /^(---[ \t]*$|[ \t]*- |[\w."'-]+:[ \t]*(#.*)?\r?\n[ \t]+[^\s#]|[\w.-]+: +(["'[{|>&]|.* #))/m],
  ["env", /^[ \t]*(export[ \t]+\w+=|\w+=(["'`]|.* #|.*\$[A-Za-z_]))/m],
];

/** The format other than `.properties` that a text seems to be in, if any. */
export function formatOfContent(text: string): PropertyFormat | undefined {
  const head = text.slice(0, 2 ** 14);
  return SIGNS.find(([, sign]) => sign.test(head))?.[0];
}
