import { PropertyError, type PropertyHelper, type Scope } from "@propertyhelper/core";

/** Whether a text is one placeholder and nothing else, and so can stand for a list or a map. */
export function isOnePlaceholder(helper: PropertyHelper, text: string): boolean {
  try {
    const [first] = helper.placeholders(text);
    return first?.start === 0 && first.end === text.length;
  } catch (error) {
    if (error instanceof PropertyError) return false;
    throw error;
  }
}

/** The name whose value a text gives as it is, if that is all that it does, as `${db}` gives `db`. It asks no evaluator. */
export function aliasIn(helper: PropertyHelper, text: string, owner: string): string | undefined {
  const asked: string[] = [];
  const anything = {};
  const scope: Scope = {
    owner,
    lookup({ name }) {
      asked.push(name);
      return anything;
    },
  };
  try {
    return helper.expandValue(text, { scope }) === anything && asked.length === 1 ? asked[0] : undefined;
  } catch (error) {
    if (error instanceof PropertyError) return undefined;
    throw error;
  }
}
