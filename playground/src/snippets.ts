import { CATALOG, type DelegateId } from "./catalog.js";
import { chosen, fileNameOf, type State } from "./state.js";

const packageOf = (id: string): string => `@propertyhelper/${id}`;

/** The packages that the script imports, each with what it takes from there. */
function importsOf(state: State): [from: string, name: string][] {
  return [
    [packageOf("core"), "PropertyHelper"],
    ...chosen(state).map((id): [string, string] => [packageOf(id), CATALOG[id].factory]),
    [packageOf("property-files"), "parsePropertyText"],
    [packageOf("resolve"), "setAll"],
  ];
}

/** A delegate's options on one line, as JSON and so as JavaScript. */
function optionsOf(id: DelegateId, state: State): string {
  const options = CATALOG[id].options?.(state);
  return options ? JSON.stringify(options, null, 1).replace(/\n */g, " ") : "";
}

export const installLine = (state: State): string =>
  ["npm install", ...importsOf(state).map(([from]) => from)].join(" ");

/** A module that prints the case's result. */
export function scriptOf(state: State): string {
  return [
    ...importsOf(state).map(([from, name]) => `import { ${name} } from "${from}";`),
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
    `setAll(helper, await parsePropertyText(data, { format: "${state.format}" }));`,
    "console.log(helper.expand(template));",
  ].join("\n");
}

/** A config under which `propertyhelper expand` gives the case's result. */
export function configOf(state: State): string {
  const entries = chosen(state).map((id) => {
    const options = optionsOf(id, state);
    return options ? `["${packageOf(id)}", ${options}]` : `"${packageOf(id)}"`;
  });
  const keys = [
    `"delegates": [${entries.map((entry) => `\n    ${entry}`).join(",")}\n  ]`,
    `"files": ["${fileNameOf(state)}"]`,
    ...(state.onUnset ? [`"onUnset": "${state.onUnset}"`] : []),
  ];
  return `{\n  ${keys.join(",\n  ")}\n}`;
}
