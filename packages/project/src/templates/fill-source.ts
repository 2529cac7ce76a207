// A file that gives values is no template: its own parser says where they stand, and the project says what they are.
import { basename, resolve } from "node:path";
import { mapInOrder, PropertyError } from "@propertyhelper/core";
import { escapes } from "@propertyhelper/escapes";
import { formatOfName, SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { Filling } from "./filling.js";
import { wholeText } from "./template-file.js";

/** A setting that has a placeholder, by the offset of its value, with the value that `get` gives for its name. */
type Finals = Map<number, { setting: Setting; value: string }>;

/** Writes a `.env`, `.properties` or YAML file of the project with its final values. All else keeps its bytes. */
export async function fillSource(filling: Filling): Promise<void> {
  const { template, workspace } = filling;
  const { helper, lookup } = workspace;
  const source = new SourceText(wholeText(template));
  const file = resolve(template.file);
  const own = workspace.settings.filter(
    (it) => it.file === file && it.valueAt && !it.syntax?.isLiteral && String(it.value).includes("$"),
  );
  await workspace.wait(() => mapInOrder(own, ({ name }) => lookup(name)));
  const values = await workspace.settle(() =>
    mapInOrder(own, ({ name }) => String(helper.getProperty(name) ?? "")),
  );
  const finals: Finals = new Map();
  for (const [index, setting] of own.entries()) {
    const { line = 1, column = 1 } = setting.valueAt ?? {};
    finals.set(source.lineStart(line) + column - 1, { setting, value: values[index] as string });
  }
  const format = formatOfName(basename(file));
  if (format === "yaml") filling.write(await inYaml(filling, source.text, finals));
  else filling.write(inLines(source.text, finals, format === "env" ? forEnv : forProperties));
}

async function inYaml({ workspace }: Filling, text: string, finals: Finals): Promise<string> {
  const { YamlTemplate } = await import("@propertyhelper/yaml");
  const yaml = new YamlTemplate(workspace.helper, text, { valuesOnly: true });
  return yaml.write(yaml.slots.map((slot) => finals.get(slot.bodyStart)?.value ?? slot.text));
}

/** The stretch of a text that a value is written in, and what takes its place. */
type Rewrite = (
  text: string,
  start: number,
  setting: Setting,
  value: string,
) => [from: number, to: number, string];

function inLines(text: string, finals: Finals, rewrite: Rewrite): string {
  let [result, copied] = ["", 0];
  for (const [start, { setting, value }] of [...finals].sort(([a], [b]) => a - b)) {
    const [from, to, written] = rewrite(text, start, setting, value);
    result += text.slice(copied, from) + written;
    copied = to;
  }
  return result + text.slice(copied);
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return start + (pattern.exec(text)?.[0].length ?? 0);
}

const forProperties: Rewrite = (text, start, _setting, value) => [
  start,
  endOf(/(?:[^\\\r\n]+|\\(?:\r\n|.))*/sy, text, start),
  escapes.properties(value),
];

const forEnv: Rewrite = (text, start, setting, value) => {
  const written = String(setting.value);
  if (text[start - 1] !== '"') return [start, start + written.length, spelledForEnv(value, "", setting)];
  const isVerbatim = text.startsWith(`${written}"`, start);
  const end = isVerbatim ? start + written.length : endOf(/(?:[^\\"]+|\\.)*/sy, text, start);
  return [start - 1, end + 1, spelledForEnv(value, '"', setting)];
};

/** A spelling that dotenv and Compose read alike, in the value's own quotes if it can be. */
function spelledForEnv(value: string, quote: string, { name, file, line }: Setting): string {
  if (!(quote ? /["\\$]/ : /[\s"'`\\$#]/).test(value)) return quote + value + quote;
  if (!/'|\\$/.test(value)) return `'${value}'`;
  if (!value.includes("\\")) return `"${value.replace(/["$]/g, "\\$&")}"`;
  const reason = `The value of ${name} has a backslash that no quotes of a .env file can hold; write it out with "list --format json".`;
  throw new PropertyError("ENCODING", reason, { file, line });
}
