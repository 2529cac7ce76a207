import { basename, dirname, join } from "node:path";
import { withholding } from "../ant/withholding.js";
import { fail, type Uncertainty, uncertainty } from "../api/place.js";
import type { DataType, FileSelection, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { PATTERN_ATTRIBUTES, PATTERN_ELEMENTS, type Patterns, patternsOf } from "./patternset.js";
import { scan } from "./scan.js";

const ATTRIBUTES = `dir file defaultexcludes casesensitive followsymlinks erroronmissingdir ${PATTERN_ATTRIBUTES}`;

const DOTS = /(^|[\\/])\.\.?([\\/]|$)/;

/** The segments of a pattern before the first that has a wildcard, or a placeholder that was not filled. */
function literalStartOf(pattern: string): string {
  const segments = pattern.split(/[\\/]/);
  const open = segments.findIndex((it) => /[*?]|[$@]\{/.test(it));
  return (open < 0 ? segments : segments.slice(0, open)).join("/");
}

/** Whether a real build has just these attributes and children in an element. */
const isSettled = (element: TaskElement): boolean =>
  !element.doubtOf() &&
  element.written.children.every(({ gates }) => !gates.length) &&
  element.children.every(isSettled);

/** A `<fileset>` or a `<dirset>`. */
export function fileSet(element: TaskElement): DataType {
  const file = element.path("file");
  const root = (): string => (file ? dirname(file) : element.resolve(element.need("dir")));

  /** As in Ant, the first scan fixes the patterns. */
  let fixed: { patterns: Patterns; doubt: Uncertainty | undefined } | undefined;

  function fixPatterns(context: TaskContext): Patterns {
    const reader = context.fork();
    const current = fixed ?? { patterns: patternsOf(element, reader), doubt: reader.ownDoubt };
    if (!context.isHypothetical) fixed = current;
    context.suspect(current.doubt);
    return current.patterns;
  }

  /** The files and folders that every match lies in. */
  function startsOf({ include }: Patterns): string[] {
    if (!element.flag("casesensitive", true)) return [root()];
    const starts = include.map((it) => element.resolve(`./${literalStartOf(it)}`, root()));
    return file ? [file, ...starts] : starts.length ? [...new Set(starts)] : [root()];
  }

  /** Folders, and names in any case, are known only by where they start. */
  function selectionOf({ include, exclude, includesNothing }: Patterns): FileSelection | undefined {
    if (element.kind === "dirset" || !element.flag("casesensitive", true)) return undefined;
    const all = file ? [basename(file), ...include] : include.length || includesNothing ? include : ["**"];
    const isPlain = (pattern: string): boolean => !/^[\\/]|[$@]\{/.test(pattern) && !DOTS.test(pattern);
    return all.every(isPlain) ? { root: root(), include: all, exclude: exclude.filter(isPlain) } : undefined;
  }

  /** Its patterns without fixing them, unless they may be others in a real build. */
  function certainPatterns(context: TaskContext): Patterns | undefined {
    const reader = context.fork();
    try {
      const patterns = fixed?.patterns ?? patternsOf(element, reader);
      return fixed?.doubt || reader.ownDoubt || !isSettled(element) ? undefined : patterns;
    } catch (error) {
      if (context.isFailure(error)) return undefined;
      throw error;
    }
  }

  function names(context: TaskContext): string[] {
    const { disk } = context;
    const patterns = fixPatterns(context);
    const { include, exclude, includesNothing } = patterns;
    context.suspect(element.beyond(ATTRIBUTES, PATTERN_ELEMENTS));
    if (include.some((it) => DOTS.test(it)))
      context.suspect(uncertainty(element, "has a pattern with . or .. in it"));
    const selection = selectionOf(patterns);
    for (const start of selection ? [root()] : startsOf(patterns)) disk.stat(start, selection ?? true);
    if (!disk.stat(root())?.isDirectory()) {
      return element.flag("erroronmissingdir", true)
        ? fail(
            element,
            `The folder ${root()} does not exist. Correct its path, or set erroronmissingdir="false".`,
          )
        : [];
    }
    if (includesNothing && !file) return [];
    return scan(root(), {
      include: file ? [basename(file), ...include] : include,
      exclude: element.flag("defaultexcludes", true) ? [...exclude, ...disk.defaultExcludes] : exclude,
      caseSensitive: element.flag("casesensitive", true),
      followLinks: element.flag("followsymlinks", true),
      wantsFolders: element.kind === "dirset",
      stat: disk.stat,
      mayEnter(folder) {
        const doubt = withholding(folder, context);
        context.suspect(doubt);
        return !doubt;
      },
      onLoop: () => context.suspect(uncertainty(element, "holds a loop of links")),
    });
  }

  return {
    element,
    resources: (context) => names(context).map((name) => ({ name, path: join(root(), name) })),
    text: (context) => names(context).join(";"),
    roots(context) {
      const patterns = certainPatterns(context);
      return patterns ? startsOf(patterns) : [file ?? root()];
    },
    selection(context) {
      const patterns = certainPatterns(context);
      return patterns && selectionOf(patterns);
    },
  };
}
