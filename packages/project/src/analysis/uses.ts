import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { MASK } from "@propertyhelper/secrets";
import type { Stretch } from "../problem.js";
import { type Span, spanOfName } from "../problems/locator.js";
import type { Places } from "../problems/places.js";
import { maskedError } from "../problems/quotation.js";
import { excerptOf } from "../problems/source.js";
import { wholeText } from "../templates/template-file.js";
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
  const template = [...runs.keys()]
    .flatMap((run) => run.templates)
    .find((it) => it.template.file === file)?.template;
  const source = template && !template.isLong ? new SourceText(wholeText(template)) : places.sourceOf(file);
  if (!source) return [];
  const uses = new Map<string, Use>();
  const keyOf = ([start]: Span, defines: boolean): string => `${start} ${defines}`;

  const add = (name: string, span: Span, defines: boolean): void => {
    const { line: endLine, column: endColumn } = source.positionAt(span[1]);
    const place = { file, ...source.positionAt(span[0]), endLine, endColumn };
    if (!uses.has(keyOf(span, defines)))
      uses.set(keyOf(span, defines), { name, plainName: plainName(name), place, defines });
  };

  // A template's own keys fill no placeholder.
  const ofRuns = [...runs.keys()].flatMap(({ workspace: { settings, hidden } }) =>
    template ? settings : [...settings, ...hidden],
  );
  const settings = [...declarations, ...ofRuns];
  for (const setting of settings)
    if (setting.file === file && setting.line) add(setting.name, spanOfName(source, setting), true);
  const defined = new Set(settings.map(({ name }) => name));
  for (const [{ workspace }, placeholders] of runs) {
    for (const draft of placeholders.all) {
      const { property = "" } = draft.error;
      const span = draft.error.file === file ? places.of(draft)?.span : undefined;
      if (!span || uses.has(keyOf(span, false))) continue;
      const shown = defined.has(property)
        ? property
        : maskedError(draft, excerptOf(source, span[0]), workspace.secrets).property;
      if (shown && shown !== MASK) add(shown, span, false);
    }
  }
  return [...uses.values()].sort(({ place: a }, { place: b }) => a.line - b.line || a.column - b.column);
}
