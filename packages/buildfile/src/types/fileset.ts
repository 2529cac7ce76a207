import { basename, dirname, join } from "node:path";
import { fail, type Uncertainty, uncertainty } from "../api/place.js";
import type { DataType, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { PATTERN_ATTRIBUTES, PATTERN_ELEMENTS, type Patterns, patternsOf } from "./patternset.js";
import { scan } from "./scan.js";

const ATTRIBUTES = `dir file defaultexcludes casesensitive followsymlinks erroronmissingdir ${PATTERN_ATTRIBUTES}`;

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

  function names(context: TaskContext): string[] {
    const { disk } = context;
    const { include, exclude, includesNothing } = fixPatterns(context);
    context.suspect(element.beyond(ATTRIBUTES, PATTERN_ELEMENTS));
    if (include.some((it) => /(^|[\\/])\.\.?([\\/]|$)/.test(it)))
      context.suspect(uncertainty(element, "has a pattern with . or .. in it"));
    if (file) disk.stat(file, true);
    if (!disk.stat(root(), !file)?.isDirectory()) {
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
      onLoop: () => context.suspect(uncertainty(element, "holds a loop of links")),
    });
  }

  return {
    element,
    resources: (context) => names(context).map((name) => ({ name, path: join(root(), name) })),
    text: (context) => names(context).join(";"),
    roots: () => [file ?? root()],
  };
}
