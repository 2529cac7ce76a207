import type { PropertyHelper } from "@propertyhelper/core";
import { type Claim, FORMATS, type Setting } from "@propertyhelper/resolve";
import type { Judge, Trial } from "./trial.js";

/** Texts by the names of their files. */
export type Files = Readonly<Record<string, string>>;

/** What `parse` gives. */
type Parsed = Setting[] | undefined;

/** Where the examples seem to lie. It is on no disk, so a syntax that reads files by itself gives itself away. */
const FOLDER = "/testkit";

export const pathOf = (name: string): string => `${FOLDER}/${name}`;

/** Checks the methods that find and read files, and gives the entries that `parse` found. */
export function checkFiles(trial: Trial, helper: PropertyHelper, files: Files, templates: Files): Setting[] {
  trial.call("filesIn", { input: "on a folder", args: [FOLDER, {}] });
  const args = [FOLDER, {}, trial.warner("defaultFiles")];
  trial.call("defaultFiles", { input: "on a folder", args, mayRefuse: true });
  const entries = new Map(Object.entries(files).map(([name, text]) => [name, checkParse(trial, name, text)]));
  checkParse(trial, "empty", "");
  checkReadSettings(trial, helper, files, entries);
  checkClaims(trial, {});
  checkClaims(trial, { ...files, ...templates });
  return [...entries.values()].flat();
}

/** Parses a file as it is, again, with Windows' line ends, and cut short. It gives the entries. */
function checkParse(trial: Trial, name: string, whole: string): Setting[] {
  const ending = name.replace(/.*\./, "").replace("yml", "yaml");
  const format = FORMATS.includes(ending) ? ending : (trial.syntax.defaultFormat ?? "properties");
  const parse = (how: string, text: string, mayRefuse: boolean, more?: Judge<Parsed>): Parsed =>
    trial.call("parse", {
      input: `on ${whole ? `"${name}"` : "an empty file"}${how}`,
      args: [{ path: pathOf(name), format, text }, trial.warner("parse")],
      judge: (result: Parsed) => problemInEntries(result, text) || more?.(result),
      mayRefuse,
    });
  const entries = parse("", whole, !whole);
  const gist = (result: Parsed): string =>
    String(result?.map((it) => [it.name, it.value, it.line])).replaceAll("\r\n", "\n");
  const isSame: Judge<Parsed> = (result) => gist(result) !== gist(entries) && "gives other entries";
  parse(", for the second time,", whole, !whole, isSame);
  parse(" with CRLF line ends", whole.replace(/\r?\n/g, "\r\n"), !whole, isSame);
  // An editor has each file parsed while it is typed.
  for (let end = 1; end < whole.length; end += Math.ceil(whole.length / 500))
    parse(
      ` cut off after ${JSON.stringify(whole.slice(Math.max(0, end - 20), end))}`,
      whole.slice(0, end),
      true,
    );
  return entries ?? [];
}

function problemInEntries(result: Parsed, text: string): string | undefined {
  const lines = text.split(/\r\n?|\n/).length;
  const stray = result?.find((it) => it.line !== undefined && !(it.line >= 1 && it.line <= lines));
  return stray ? `puts "${stray.name}" on line ${stray.line}, but the lines are 1 to ${lines}` : undefined;
}

/** The sources are a `-D` and the files, which are unsaved. */
function checkReadSettings(
  trial: Trial,
  helper: PropertyHelper,
  files: Files,
  entries: ReadonlyMap<string, Setting[]>,
): void {
  const given = { name: "testkit.key", value: "from the command line", user: true, label: "-D" };
  const nameOf = (path = ""): string => path.slice(FOLDER.length + 1);
  const context = {
    helper,
    cwd: FOLDER,
    textOf: (path: string) => new Map(Object.entries(files)).get(nameOf(path)),
    read: async ({ settings, file }: { settings?: unknown; file?: string }) =>
      settings ?? entries.get(nameOf(file))?.map((it) => ({ ...it, file })) ?? [],
    onWarning: trial.warner("readSettings"),
  };
  trial.call("readSettings", {
    input: "on a -D and the files, which only context.read and context.textOf can read,",
    args: [[{ settings: [given] }, ...Object.keys(files).map((name) => ({ file: pathOf(name) }))], context],
    judge: (result: Setting[]) =>
      !result.some((it) => it.value === given.value) && "drops the -D, which comes as { settings }",
  });
}

function checkClaims(trial: Trial, files: Files): void {
  const names = Object.keys(files);
  function judge(result: Claim[]): string | undefined {
    const claimed = result.flatMap((it) => [it.files, it.templates, it.examples, it.buildFile].flat());
    // A path may lead to another folder, of which the examples tell nothing.
    const absent = claimed.find((name) => name && !name.includes("/") && !names.includes(name));
    if (absent) return `claims "${absent}", which is not there`;
    return names.length && !result.length ? "claims none of them" : undefined;
  }
  trial.call("claims", {
    input: names.length ? `on ${names.join(", ")}` : "on an empty folder",
    args: [names, { folder: FOLDER, read: async (name: string) => files[name] }],
    judge,
  });
}
