import { CATALOG, type DelegateId, onlyNames } from "./catalog.js";
import { added, chosen, fileNameOf, madeSingly, parserOf, type State } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";

/** Vite's config gives it. */
declare const CLONE_URL: string;

export const INSTALL_LINE = `npm install --allow-git=root git+${CLONE_URL}`;

const packageOf = (id: string): string => `@propertyhelper/${id}`;

/** Options on one line, as JSON and so as JavaScript. */
const inline = (options: object | undefined): string =>
  options ? JSON.stringify(options, null, 1).replace(/\n */g, " ") : "";

const optionsOf = (id: DelegateId, state: State): string => inline(CATALOG[id].options?.(state));

/** A module that prints the case's result. */
export function scriptOf(state: State): string {
  const syntax = SYNTAXES[state.syntax]?.library?.factory;
  const only = onlyNames(state.only);
  const delegates = madeSingly(state);
  const hasParser = parserOf(state) !== undefined;
  const imports = [
    "PropertyHelper",
    syntax ?? [],
    delegates.map((id) => CATALOG[id].factory),
    hasParser ? [] : "parsePropertyText",
    "setAll",
  ];
  const entries = hasParser
    ? 'syntax.parse({ path: file, format: "env", text: data }, console.warn)'
    : `await parsePropertyText(data, { format: "${state.format}" })`;
  return [
    `import { ${imports.flat().join(", ")} } from "propertyhelper";`,
    "",
    `const template = ${JSON.stringify(state.template)};`,
    `const file = "${fileNameOf(state)}";`,
    `const data = ${JSON.stringify(state.properties)};`,
    "",
    ...(syntax ? [`const syntax = ${syntax}(${inline(only && { only })});`] : []),
    "const helper = new PropertyHelper({",
    "  delegates: [",
    ...(syntax ? ["    syntax.delegates,"] : []),
    ...delegates.map((id) => `    ${CATALOG[id].factory}(${optionsOf(id, state)}),`),
    "  ],",
    ...(state.onUnset ? [`  onUnset: "${state.onUnset}",`] : []),
    "});",
    `const entries = ${entries};`,
    "setAll(helper, entries.map((entry) => ({ ...entry, file })));",
    "console.log(helper.expand(template));",
  ].join("\n");
}

/** A config under which `propertyhelper expand` gives the case's result. */
export function configOf(state: State): string {
  const { isBuiltIn, library } = SYNTAXES[state.syntax] ?? {};
  const entries = (isBuiltIn ? added(state) : chosen(state)).map((id) => {
    const options = optionsOf(id, state);
    return options ? `\n    ["${packageOf(id)}", ${options}]` : `\n    "${packageOf(id)}"`;
  });
  const only = library && onlyNames(state.only);
  const keys = [
    ...(isBuiltIn ? [`"syntax": "${state.syntax}"`] : []),
    ...(only ? [`"only": ${JSON.stringify(only)}`] : []),
    ...(entries.length || !isBuiltIn ? [`"delegates": [${entries.join(",")}\n  ]`] : []),
    `"files": ["${fileNameOf(state)}"]`,
    ...(state.onUnset ? [`"onUnset": "${state.onUnset}"`] : []),
  ];
  return `{\n  ${keys.join(",\n  ")}\n}`;
}
