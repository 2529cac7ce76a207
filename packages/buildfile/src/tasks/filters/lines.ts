import type { TaskElement } from "../../api/task-element.js";
import { type Filter, patternOf } from "./filter.js";

/** The lines of a text, each with its `\n`. */
const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** As `linesOf`, where a lone `\r` ends a line too. */
const anyLinesOf = (text: string): string[] => text.match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g) ?? [];

const countsOf = (element: TaskElement): [lines: number, skip: number] => [
  element.integer("lines") ?? 10,
  Math.max(0, element.integer("skip") ?? 0),
];

const valuesOf = (element: TaskElement, name: string): string[] =>
  element.all(name).map((it) => it.get("value") ?? it.text);

/** The filters that keep, drop or add to whole lines. */
export const LINE_FILTERS: Record<string, Filter> = {
  headfilter: {
    attributes: "lines skip",
    apply(text, element) {
      const [lines, skip] = countsOf(element);
      return anyLinesOf(text)
        .slice(skip, lines > 0 ? skip + lines : undefined)
        .join("");
    },
  },
  tailfilter: {
    attributes: "lines skip",
    apply(text, element) {
      const [lines, skip] = countsOf(element);
      const all = anyLinesOf(text);
      const end = Math.max(0, all.length - skip);
      return all.slice(lines < 0 ? 0 : Math.max(0, end - lines), end).join("");
    },
  },
  linecontains: {
    attributes: "negate matchany",
    children: "contains",
    apply(text, element) {
      const wanted = valuesOf(element, "contains");
      const method = element.flag("matchany") && wanted.length ? "some" : "every";
      return linesOf(text)
        .filter((line) => wanted[method]((it) => line.includes(it)) !== element.flag("negate"))
        .join("");
    },
  },
  linecontainsregexp: {
    attributes: "negate casesensitive regexp",
    children: "regexp",
    apply(text, element, context) {
      const sources = [
        element.get("regexp") ?? [],
        element.all("regexp").map((it) => it.need("pattern")),
      ].flat();
      const patterns = sources.map((it) =>
        patternOf(it, element.flag("casesensitive", true) ? "" : "i", element, context),
      );
      return linesOf(text)
        .filter((line) => patterns.every((it) => it?.test(line)) !== element.flag("negate"))
        .join("");
    },
  },
  striplinecomments: {
    attributes: "",
    children: "comment",
    apply(text, element) {
      const markers = valuesOf(element, "comment");
      return linesOf(text)
        .filter((line) => !markers.some((it) => line.startsWith(it)))
        .join("");
    },
  },
  prefixlines: {
    attributes: "prefix",
    apply(text, element, context) {
      const [lines, prefix] = [linesOf(text), element.get("prefix") ?? ""];
      context.spend(lines.length * prefix.length);
      return lines.map((line) => prefix + line).join("");
    },
  },
};
