import {
  type Delegate,
  type DelegateList,
  type Expander,
  type PlaceholderExpander,
  type PlaceholderReader,
  type PropertyExpander,
  PropertyHelper,
} from "@propertyhelper/core";
import { problemInReading } from "./reading.js";
import { attempt, type Report } from "./report.js";

const PAIRS = ["{}", "()", "[]", "<>"];
const MARKS = [..."$@%#&~^*!?:=+|\\/`_"];

/** The usual shapes of a placeholder, whole and cut short, around each character that might start one. */
function guesses(triggers: string): string[] {
  const marks = [...new Set([...triggers, ...MARKS])];
  const brackets = PAIRS.flatMap(([open = "", close = ""]) => [
    `${open}key${close}`,
    `${open + open}key${close + close}`,
    ...marks.flatMap((mark) => [
      `${mark + open}key${close}`,
      `${open + mark}key${mark + close}`,
      `${mark + open}key`,
    ]),
  ]);
  return [
    ...brackets,
    ...marks.flatMap((mark) => [mark, `${mark}key`, `${mark}key${mark}`, `${mark + mark}key${mark + mark}`]),
  ];
}

/** A reader for which nothing is an inner placeholder. */
const flatReader: PlaceholderReader = {
  parseNextProperty: () => undefined,
  skipNextProperty: () => false,
  nextTrigger: () => -1,
  readNext: () => undefined,
  operand: (_text, start, end) => ({ start, end }),
};

type Method = "parsePropertyName" | "readPlaceholder";

export const isExpander = (it: Delegate): it is Expander =>
  "parsePropertyName" in it || "readPlaceholder" in it;

/** Checks each of an expander's methods, and tells whether they have passed. */
export function checkExpander(expander: Expander, texts: readonly string[], report: Report): boolean {
  const problems: string[] = [];
  for (const method of ["parsePropertyName", "readPlaceholder"] as const) {
    if (method in expander)
      checkMethod(expander as PropertyExpander & PlaceholderExpander, method, texts, (it) =>
        problems.push(it),
      );
  }
  problems.forEach(report);
  return !problems.length;
}

/** Checks that sound expanders find a placeholder in every sample. */
export function checkFinds(expanders: DelegateList, texts: readonly string[], report: Report): void {
  const helper = new PropertyHelper({ delegates: expanders });
  for (const text of texts) {
    if (!helper.containsProperties(text)) report(`it finds no placeholder in ${JSON.stringify(text)}`);
  }
}

/** Asks the expander at every position of many texts, whatever its triggers say. */
function checkMethod(
  expander: PropertyExpander & PlaceholderExpander,
  method: Method,
  texts: readonly string[],
  report: Report,
): void {
  const { triggers } = expander;
  const kinds = new Set<string>();
  const once = (kind: string, problem: string): void => {
    if (!kinds.has(kind)) report(problem);
    kinds.add(kind);
  };
  if (triggers !== undefined && typeof triggers !== "string") {
    report("triggers must be a string");
    return;
  }

  function parse(text: string, start: number, onCrash: Report): { name?: unknown; end: number } {
    const pos = { index: start };
    const run = () => ({
      name: expander[method](text, pos, flatReader) ?? undefined,
      end: pos.index,
    });
    return attempt(`${method}(${JSON.stringify(text)})`, onCrash, run) ?? { end: start };
  }

  for (const text of [...texts, ...guesses(triggers ?? "")].flatMap((sample) => [sample, `a ${sample} b`])) {
    for (let start = 0; start < text.length; start++) {
      const call = `${method}(${JSON.stringify(text)}) at ${start}`;
      const isAsked = !triggers || triggers.includes(text.charAt(start));
      const { name, end } = parse(text, start, isAsked ? (problem) => once("crash", problem) : () => {});
      if (name === undefined && end === start) continue;
      if (!isAsked) {
        // An expander may trust its triggers and not look at the first character. One that does look gives itself away.
        const blind = parse(`${text.slice(0, start)}\u0001${text.slice(start + 1)}`, start, () => {});
        if (blind.end !== end)
          once("triggers", `${call} acts on ${JSON.stringify(text[start])}, which triggers does not list`);
        continue;
      }
      const isName = typeof (name ?? "") === "string";
      const problem = isName
        ? undefined
        : method === "readPlaceholder"
          ? problemInReading(name, start, end)
          : "gave neither a string nor undefined";
      if (problem) once("type", `${call} ${problem}`);
      if (end === start) once("stuck", `${call} gave a name without advancing pos.index`);
      if (!Number.isInteger(end) || end < start || end > text.length) {
        once("range", `${call} moved pos.index to ${end}, backwards or out of the text`);
      }
    }
  }
}
