import { type AsyncOptions, type Origin, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { type Member, propertySet } from "./property-set.js";
import type { ResolveOptions } from "./resolve-all.js";

/** A value for a property, and where it was written. */
export interface Setting extends Omit<Origin, "uses"> {
  name: string;
  /** A string is expanded, and anything else is stored as it is. */
  value: unknown;
  /** Makes it a user property, as `-D` does. */
  user?: boolean;
}

/** Options of `setAll`. */
export interface SetAllOptions extends ResolveOptions {
  /** Receives every error but `LIMIT`, with its `offset` in the value, and what failed stays as written. */
  onError?: (error: PropertyError, setting: Setting) => void;
}

interface Winner extends Member {
  setting: Setting;
}

/**
 * Resolves settings together and stores them, or on an error stores none. Of those with one name the last user
 * setting wins, and otherwise the first, but within one file the last. Listeners hear of the losers too.
 */
export function setAll(
  helper: PropertyHelper,
  settings: readonly Setting[],
  options: SetAllOptions = {},
): void {
  const { pass, store } = prepare(helper, settings, options);
  pass();
  store();
}

/** As `setAll`, waiting for async evaluators. */
export async function setAllAsync(
  helper: PropertyHelper,
  settings: readonly Setting[],
  options: SetAllOptions & AsyncOptions = {},
): Promise<void> {
  const { pass, store } = prepare(helper, settings, options);
  await helper.settle(pass, options);
  store();
}

function beats(later: Setting, earlier: Setting): boolean {
  if (later.user || earlier.user) return Boolean(later.user);
  return later.file !== undefined && later.file === earlier.file;
}

function prepare(
  helper: PropertyHelper,
  settings: readonly Setting[],
  options: SetAllOptions,
): { pass: () => unknown; store: () => void } {
  const { prefix = "", onUnset, onError } = options;
  const winners = new Map<string, Winner>();
  for (const setting of settings) {
    const { name, value, file, line, user } = setting;
    const rival = winners.get(name)?.setting;
    if (rival && !beats(setting, rival)) continue;
    winners.set(name, { name, raw: value, user, setting, place: { file, line }, uses: [] });
  }

  /** In the order of finishing, so that listeners hear of a value after those it was built from. */
  const expanded = new Set<Winner>();
  const pass = propertySet(helper, winners, options, (view, text, winner) => {
    const report = onError && ((error: PropertyError) => onError(error, winner.setting));
    let value = text;
    try {
      value = view.expand(text, { onUnset, onError: report });
    } catch (error) {
      if (!report || !(error instanceof PropertyError) || error.code === "LIMIT") throw error;
      report(error);
    }
    expanded.add(winner);
    return value;
  });

  function set({ name, value, user, file, line, label }: Setting, winner?: Winner): void {
    const origin = { file, line, label, uses: winner?.uses };
    helper[user ? "setUserProperty" : "setNewProperty"](
      prefix + name,
      winner ? winner.result?.value : value,
      origin,
    );
  }

  function store(): void {
    const losers = settings.filter((setting) => winners.get(setting.name)?.setting !== setting);
    // A later user property replaces an earlier one, so these losers go first and the others last.
    for (const setting of losers) if (setting.user) set(setting);
    for (const winner of expanded) set(winner.setting, winner);
    for (const winner of winners.values()) if (!expanded.has(winner)) set(winner.setting);
    for (const setting of losers) if (!setting.user) set(setting);
  }

  return { pass, store };
}
