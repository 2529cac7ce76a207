import type { Setting } from "@propertyhelper/resolve";
import { MASK } from "@propertyhelper/secrets";
import type { Span } from "../findings/locator.js";
import type { Places } from "../findings/places.js";
import { masker } from "../findings/quotation.js";
import { excerptOf } from "../findings/source.js";
import type { Stretch } from "../problem.js";
import type { Placeholders } from "./placeholders.js";
import type { Run } from "./run.js";

/** A place in a file that gives a name its value, or a placeholder for that name. */
export interface Use {
  name: string;
  /** The same for all the spellings that the syntax takes for one name. */
  plainName: string;
  place: Stretch & { file: string };
  defines: boolean;
}

/** The uses in one file, in its order. A placeholder that is a piece of a secret is left out. */
export function usesIn(
  file: string,
  places: Places,
  runs: ReadonlyMap<Run, Placeholders>,
  declarations: readonly Setting[],
  plainName: (name: string) => string,
): Use[] {
  const uses = new Map<string, Use>();
  const keyOf = ([start]: Span, defines: boolean): string => `${start} ${defines}`;

  function add(name: string, span: Span, defines: boolean): void {
    const { line: endLine, column: endColumn } = places.source.positionAt(span[1]);
    const place = { file, ...places.source.positionAt(span[0]), endLine, endColumn };
    if (!uses.has(keyOf(span, defines)))
      uses.set(keyOf(span, defines), { name, plainName: plainName(name), place, defines });
  }

  const settings = [...declarations, ...[...runs.keys()].flatMap(({ workspace }) => workspace.settings)];
  for (const setting of settings)
    if (setting.file === file && setting.line) add(setting.name, places.ofName(setting), true);
  for (const [{ workspace }, placeholders] of runs) {
    const mask = masker(workspace);
    for (const mention of placeholders.all) {
      const { setting, error } = mention;
      const { offset = 0, reference = "" } = error;
      if (error.file !== file) continue;
      const span = setting
        ? places.inValue(setting, offset, reference.length)
        : ([offset, offset + reference.length] as Span);
      if (!span || uses.has(keyOf(span, false))) continue;
      const shown = mask(
        { ...mention, level: "hint" },
        setting ? undefined : excerptOf(places.source, span[0]),
      ).error;
      if (shown.property && shown.property !== MASK) add(shown.property, span, false);
    }
  }
  return [...uses.values()].sort(({ place: a }, { place: b }) => a.line - b.line || a.column - b.column);
}
