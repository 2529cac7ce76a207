import type { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { type Position, SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { MASK, type Secrets, type Written } from "@propertyhelper/secrets";
import { lineAround, lineEnd, type Stretch, stretchInData } from "./places.js";
import type { EditorField, State } from "./state.js";
import { subjectOf } from "./subject.js";

/** An error or a warning, as the library gave it. */
export interface Draft {
  field: EditorField;
  severity: "error" | "warning";
  error: PropertyError;
  /** The setting in whose value it is. */
  setting?: Setting;
}

/** A draft in words, and the stretch of its field that it is about. */
export interface Problem extends Pick<Draft, "field" | "severity">, Stretch {
  message: string;
  position?: Position;
}

const MOST_PROBLEMS = 100;

/** A reason that names the controls of this page in place of the command's flags. */
const withControls = (reason: string): string =>
  reason
    .replace(/add the delegate "filters"[^;]*/, 'tick evaluator-filters under "Delegates"')
    .replace(/add a delegate for ("\S+")[^;]*/, "correct it, as this page has no delegate for $1")
    .replace("use --syntax compose", 'choose the syntax "Docker Compose"')
    .replace("--only", '"Only"');

export function problemsOf(
  drafts: Draft[],
  state: State,
  helper: PropertyHelper,
  secrets: Secrets,
): Problem[] {
  const sources = { template: new SourceText(state.template), properties: new SourceText(state.properties) };
  const names = helper.getPropertyNames();

  function messageOf(error: PropertyError, written: Written): string {
    const subject = error.property && subjectOf(error.property, helper);
    const {
      code,
      reason,
      reference,
      property = "",
    } = secrets.maskError(error.with({ property: subject }), written);
    if (code !== "UNSET" || error.delegate) return (reference ? `${reference}: ` : "") + withControls(reason);
    if (reference === MASK) return "A name in a secret is unset.";
    const nearest = suggest(property, names);
    return `${subject === error.property ? reference : property} is unset.${nearest ? ` Did you mean ${nearest}?` : ""}`;
  }

  return drafts.slice(0, MOST_PROBLEMS).map((draft) => {
    const { field, severity, error, setting } = draft;
    const source = sources[field];
    const stretch = stretchOf(draft, source);
    const line = lineAround(source.text, stretch ?? { from: 0, to: 0 });
    const message = setting
      ? messageOf(error, { text: String(setting.value), owner: setting.name })
      : messageOf(error.with({ offset: line.from }), { text: line.text });
    return {
      field,
      severity,
      message,
      from: 0,
      to: 0,
      ...stretch,
      position: stretch && source.positionAt(stretch.from),
    };
  });
}

/** An error whose placeholder cannot be found marks the rest of its line. */
function stretchOf({ field, error, setting }: Draft, source: SourceText): Stretch | undefined {
  const { text } = source;
  const { offset, reference = "" } = error;
  const inValue = setting && offset !== undefined && stretchInData(source, setting, offset, reference);
  if (inValue) return inValue;
  const { line, column = 1 } = setting ? { line: setting.line } : error;
  const start = field === "template" ? offset : line && source.lineStart(line) + column - 1;
  if (start === undefined) return undefined;
  const from = Math.min(start, text.length);
  return {
    from,
    to: reference && text.startsWith(reference, from) ? from + reference.length : lineEnd(text, from),
  };
}
