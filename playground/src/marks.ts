import { type LookupEvent, type Placeholder, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { MASK, type SecretTracker } from "@propertyhelper/secrets";
import { lineAround, type Stretch, stretchInData } from "./places.js";
import { subjectOf } from "./subject.js";

/** A placeholder in an editor. An inner one comes after the one that holds it. */
export interface Mark extends Stretch {
  /** Its value and where that came from. */
  describe(): string;
}

type Explain = (name: string) => string;

const MOST_MARKS = 5000;

export function marksInTemplate(
  text: string,
  helper: PropertyHelper,
  secrets: SecretTracker,
  explain: Explain,
): Mark[] {
  return placeholdersIn(text, helper).map(({ start, end, name }) => ({
    from: start,
    to: end,
    describe: () =>
      isInSecret(text, { from: start, to: end }, secrets)
        ? `This is part of a secret, and gives "${MASK}"`
        : describePlaceholder(text.slice(start, end), name, helper, secrets, explain),
  }));
}

export function marksInData(
  text: string,
  settings: Setting[],
  helper: PropertyHelper,
  explain: Explain,
): Mark[] {
  const source = new SourceText(text);
  return settings.slice(0, MOST_MARKS).flatMap((setting) => {
    const { name, syntax } = setting;
    if (syntax?.isLiteral) return [];
    const value = String(setting.value);
    const reader = new PropertyHelper({ delegates: [helper.delegates, syntax?.expander ?? []] });
    return placeholdersIn(value, reader).flatMap(({ start, end }) => {
      const stretch = stretchInData(source, setting, start, value.slice(start, end));
      return stretch ? { ...stretch, describe: () => explain(name) } : [];
    });
  });
}

/** The placeholders of a text, the inner ones too, up to its first syntax error. */
function placeholdersIn(text: string, helper: PropertyHelper, mayRetry = true): Placeholder[] {
  const withInner = (it: Placeholder): Placeholder[] => [it, ...it.inner.flatMap(withInner)];
  try {
    return helper.placeholders(text).flatMap(withInner).slice(0, MOST_MARKS);
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    return mayRetry ? placeholdersIn(text.slice(0, error.offset ?? 0), helper, false) : [];
  }
}

/** Whether text in a placeholder's place would be masked, as it is after `PASSWORD:` and in a URL's password. */
function isInSecret(text: string, stretch: Stretch, secrets: SecretTracker): boolean {
  const line = lineAround(text, stretch);
  const reference = "sample";
  const filled = line.text.slice(0, line.from) + reference + line.text.slice(line.to);
  return (
    secrets.maskDetails({ reason: "", reference, offset: line.from }, { text: filled }).reference !==
    reference
  );
}

function describePlaceholder(
  written: string,
  name: string | undefined,
  helper: PropertyHelper,
  secrets: SecretTracker,
  explain: Explain,
): string {
  // A name that is built from values is known only once it has been looked up.
  const uses: LookupEvent[] = [];
  const listener = { name: "hover", onLookup: (event: LookupEvent) => void uses.push(event) };
  const shown = secrets.maskText(written);
  helper.add(listener);
  let value: string;
  try {
    value = `${shown} gives ${JSON.stringify(secrets.maskValue("", helper.expand(written), uses))}`;
  } catch {
    value = `${shown} gives no value`;
  } finally {
    helper.remove(listener);
  }
  const lookedUp = name ?? uses.at(-1)?.name;
  return lookedUp === undefined ? value : `${value}\n${explain(subjectOf(lookedUp, helper))}`;
}
