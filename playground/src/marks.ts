import { type LookupEvent, type Placeholder, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { SecretTracker } from "@propertyhelper/secrets";

/** A placeholder in an editor. An inner one comes after the one that holds it. */
export interface Mark {
  from: number;
  to: number;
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
    describe: () => describePlaceholder(text.slice(start, end), name, helper, secrets, explain),
  }));
}

/** A value is not always written as it reads, so each of its placeholders is looked for, from its line on. */
export function marksInData(
  text: string,
  settings: Setting[],
  helper: PropertyHelper,
  explain: Explain,
): Mark[] {
  const source = new SourceText(text);
  return settings.slice(0, MOST_MARKS).flatMap(({ name, value, line = 1, syntax }) => {
    if (syntax?.isLiteral) return [];
    const reader = new PropertyHelper({ delegates: [helper.delegates, syntax?.expander ?? []] });
    let cursor = source.lineStart(line);
    return placeholdersIn(String(value), reader).flatMap(({ start, end }) => {
      const from = text.indexOf(String(value).slice(start, end), cursor);
      if (from < 0) return [];
      cursor = from + 1;
      return { from, to: from + end - start, describe: () => explain(name) };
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
  return lookedUp === undefined ? value : `${value}\n${explain(lookedUp)}`;
}
