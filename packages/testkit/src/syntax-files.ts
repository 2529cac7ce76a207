import type { PropertyHelper, ValueSyntax } from "@propertyhelper/core";
import { FORMATS } from "./syntax-members.js";
import { isStrings, type Judge, judgeStrings, type Trial } from "./trial.js";

/** Texts by the names of their files. */
export type Files = Readonly<Record<string, string>>;

type Entry = { name?: unknown; value?: unknown; shape?: unknown; line?: number } | null;

/** An entry that has passed its checks. */
interface Parsed {
  name: string;
  value: unknown;
  syntax?: ValueSyntax;
}

/** Where the examples seem to lie. It is on no disk, so a syntax that reads files by itself gives itself away. */
const FOLDER = "/testkit";
const CLAIM_LISTS = ["files", "templates", "examples", "profiles", "provides"];
const CLAIM_TEXTS = ["folder", "buildFile", "format"];

export const pathOf = (name: string): string => `${FOLDER}/${name}`;

const isEntry = (it: Entry): boolean =>
  typeof it?.name === "string" && (it.value !== undefined || it.shape !== undefined);
const isEntries = (value: unknown): value is Entry[] => Array.isArray(value) && value.every(isEntry);

/** Checks the methods that find and read files, and gives the entries that `parse` found. */
export function checkFiles(trial: Trial, helper: PropertyHelper, files: Files, templates: Files): Parsed[] {
  trial.call("filesIn", { input: "on a folder", args: [FOLDER, {}], judge: judgeStrings });
  const args = [FOLDER, {}, trial.warner("defaultFiles")];
  trial.call("defaultFiles", { input: "on a folder", args, judge: judgeStrings, mayRefuse: true });
  const entries = new Map(Object.entries(files).map(([name, text]) => [name, checkParse(trial, name, text)]));
  checkParse(trial, "empty", "");
  checkReadSettings(trial, helper, files, entries);
  checkClaims(trial, {});
  checkClaims(trial, { ...files, ...templates });
  return [...entries.values()].flat() as Parsed[];
}

/** Parses a file as it is, again, with Windows' line ends, and cut short. It gives the entries. */
function checkParse(trial: Trial, name: string, whole: string): Entry[] {
  const ending = name.replace(/.*\./, "").replace("yml", "yaml");
  const format = FORMATS.includes(ending) ? ending : (trial.syntax.defaultFormat ?? "properties");
  const parse = (how: string, text: string, mayRefuse: boolean, more?: Judge): unknown =>
    trial.call("parse", {
      input: `on ${whole ? `"${name}"` : "an empty file"}${how}`,
      args: [{ path: pathOf(name), format, text }, trial.warner("parse")],
      judge: (result) => faultInEntries(result, text) || more?.(result),
      mayRefuse,
    });
  const entries = parse("", whole, !whole);
  const gist = (result: unknown): string =>
    String((result as Entry[] | undefined)?.map((it) => [it?.name, it?.value, it?.line])).replaceAll(
      "\r\n",
      "\n",
    );
  const isSame: Judge = (result) => gist(result) !== gist(entries) && "gives other entries";
  parse(", for the second time,", whole, !whole, isSame);
  parse(" with CRLF line ends", whole.replace(/\r?\n/g, "\r\n"), !whole, isSame);
  // An editor has each file parsed while it is typed.
  for (let end = 1; end < whole.length; end += Math.ceil(whole.length / 500))
    parse(
      ` cut off after ${JSON.stringify(whole.slice(Math.max(0, end - 20), end))}`,
      whole.slice(0, end),
      true,
    );
  return isEntries(entries) ? entries : [];
}

function faultInEntries(result: unknown, text: string): string | undefined {
  if (result === undefined) return undefined;
  if (!isEntries(result)) return "must give a list of { name, value }, or undefined";
  const lines = text.split(/\r\n?|\n/).length;
  const stray = result.find((it) => it?.line !== undefined && !(it.line >= 1 && it.line <= lines));
  return stray ? `puts "${stray.name}" on line ${stray.line}, but the lines are 1 to ${lines}` : undefined;
}

/** The sources are a `-D` and the files, which are unsaved. */
function checkReadSettings(
  trial: Trial,
  helper: PropertyHelper,
  files: Files,
  entries: ReadonlyMap<string, Entry[]>,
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
    judge: (result) =>
      isEntries(result)
        ? !result.some((it) => it?.value === given.value) && "drops the -D, which comes as { settings }"
        : "must give a list of { name, value }",
  });
}

function checkClaims(trial: Trial, files: Files): void {
  const names = Object.keys(files);
  function judge(result: unknown): string | undefined {
    if (!Array.isArray(result) || !result.every(isClaim))
      return "must give a list such as [{ files: [name] }] or [{ templates: [name] }]";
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

function isClaim(claim: unknown): boolean {
  if (typeof claim !== "object" || !claim) return false;
  return Object.entries(claim).every(([key, value]) =>
    CLAIM_LISTS.includes(key)
      ? isStrings(value ?? [])
      : CLAIM_TEXTS.includes(key) && isStrings([value ?? ""]),
  );
}
