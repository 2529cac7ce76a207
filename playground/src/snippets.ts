import { CATALOG, type DelegateId, onlyNames } from "./catalog.js";
import { chosen, fileNameOf, readerOf, type State } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";

/** Vite's config gives it. */
declare const CLONE_URL: string;

export const INSTALL_LINE = `npm install git+${CLONE_URL}`;

const packageOf = (id: string): string => `@propertyhelper/${id}`;

/** A delegate's options on one line, as JSON and so as JavaScript. */
function optionsOf(id: DelegateId, state: State): string {
  const options = CATALOG[id].options?.(state);
  return options ? JSON.stringify(options, null, 1).replace(/\n */g, " ") : "";
}

/** A module that prints the case's result. */
export function scriptOf(state: State): string {
  const reader = readerOf(state)?.factory;
  const factories = chosen(state).map((id) => CATALOG[id].factory);
  const entries = reader
    ? `${reader}().parse({ path: ".env", format: "env", text: data }, console.warn)`
    : `await parsePropertyText(data, { format: "${state.format}" })`;
  return [
    `import { ${["PropertyHelper", ...factories, reader ?? "parsePropertyText", "setAll"].join(", ")} } from "propertyhelper";`,
    "",
    `const template = ${JSON.stringify(state.template)};`,
    `const data = ${JSON.stringify(state.properties)};`,
    "",
    "const helper = new PropertyHelper({",
    "  delegates: [",
    ...chosen(state).map((id) => `    ${CATALOG[id].factory}(${optionsOf(id, state)}),`),
    "  ],",
    ...(state.onUnset ? [`  onUnset: "${state.onUnset}",`] : []),
    "});",
    `setAll(helper, ${entries});`,
    "console.log(helper.expand(template));",
  ].join("\n");
}

/** A config under which `propertyhelper expand` gives the case's result. */
export function configOf(state: State): string {
  const entries = chosen(state).map((id) => {
    const options = optionsOf(id, state);
    return options ? `["${packageOf(id)}", ${options}]` : `"${packageOf(id)}"`;
  });
  const only = state.enabled.has("expander-shell") && onlyNames(state.only);
  const keys = [
    ...(SYNTAXES[state.syntax]?.isBuiltIn
      ? [`"syntax": "${state.syntax}"`, ...(only ? [`"only": ${JSON.stringify(only)}`] : [])]
      : [`"delegates": [${entries.map((entry) => `\n    ${entry}`).join(",")}\n  ]`]),
    `"files": ["${fileNameOf(state)}"]`,
    ...(state.onUnset ? [`"onUnset": "${state.onUnset}"`] : []),
  ];
  return `{\n  ${keys.join(",\n  ")}\n}`;
}
