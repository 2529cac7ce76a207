import {
  type AsyncOptions,
  type Expander,
  type Missing,
  mapInOrder,
  once,
  PropertyError,
  type PropertyHelper,
  type Scope,
  type SetEvent,
} from "@propertyhelper/core";
import type { SecretNames, Secrets } from "@propertyhelper/secrets";
import { ErrorMasker } from "./error-masker.js";
import type { KeyScope } from "./key-scope.js";
import { propertySet } from "./property-set.js";
import { type Candidate, rank, type Setting } from "./ranking.js";
import { RelativeNames } from "./relative-names.js";
import type { ResolveOptions } from "./resolve-all.js";
import { SettingViews } from "./setting-views.js";

/** Options of `setAll`. */
export interface SetAllOptions extends Omit<ResolveOptions, "secrets"> {
  /** As for `resolveAll`, or a `Secrets` that knows more values, such as those of the environment. */
  secrets?: SecretNames | Secrets;
  /** Receives every error but `LIMIT` and `ABORTED`, with its `offset` in the value, and what failed stays as written. */
  onError?: (error: PropertyError, setting: Setting) => void;
  /** Hears of each unset placeholder that is kept or dropped. A relative name comes as the one that was looked up. */
  onMissing?: (missing: Missing, setting: Setting) => void;
  /** Hears the `caveat` of each setting whose value is used. */
  onWarning?: (warning: PropertyError) => void;
}

/** Settings that are resolved only as far as they are asked for. */
export interface PendingSettings {
  /** Shows them to an expansion, as its option `scope`. */
  scope: Scope;
  /** The value of a property, as a placeholder for it would get. With async evaluators, call it in `helper.settle`. */
  get(name: string): unknown;
  /** The value of one setting, which may be a hidden one, with its origin. With async evaluators, call it in `helper.settle`. */
  resolve(setting: Setting): SetEvent;
  /** Resolves all that are left, but for the hidden ones. With async evaluators, call it in `helper.settle`. */
  resolveRest(): void;
  /** Stores the settings that have been resolved. Call it once. */
  store(): void;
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
  const pending = once(() => pendingSettings(helper, settings, options), [settings, options]);
  pending.resolveRest();
  pending.store();
}

/** As `setAll`, waiting for async evaluators. */
export async function setAllAsync(
  helper: PropertyHelper,
  settings: readonly Setting[],
  options: SetAllOptions & AsyncOptions = {},
): Promise<void> {
  const pending = pendingSettings(helper, settings, options);
  await helper.settle(pending.resolveRest, options);
  pending.store();
}

/** As `setAll` in steps, so that a secret which nothing uses is never fetched. */
export function pendingSettings(
  helper: PropertyHelper,
  settings: readonly Setting[],
  options: SetAllOptions = {},
): PendingSettings {
  const { prefix = "", onUnset, onError, onMissing, onWarning } = options;
  const masker = new ErrorMasker(helper, options, settings);
  const relativeNames = new RelativeNames(helper);
  const shown = settings.filter(({ hidden }) => hidden === undefined);
  const winners = rank(shown);
  const views = new SettingViews(winners);
  const keys = [...winners.values()];
  /** In the order of finishing, so that listeners hear of a value after those it was built from. */
  const expanded = new Set<Candidate>();

  function expand(text: string, candidate: Candidate, scope: KeyScope<Candidate>): string {
    const { setting, syntax } = candidate;
    /** A name that was looked up as it is written, and not after another had failed, is no relative one. */
    const isAsWritten = ({ property }: { property?: string }): boolean => {
      const [last, earlier] = [scope.uses.at(-1), scope.uses.at(-2)];
      return last?.name === property && (!earlier || earlier.value !== undefined);
    };
    const inFull = (missing: Missing): Missing =>
      isAsWritten(missing)
        ? missing
        : { ...missing, property: relativeNames.fullNames(missing, candidate)[0] ?? missing.property };
    let value = text;
    try {
      value = helper.expand(text, {
        scope,
        onUnset,
        escape: false,
        expander: syntax?.expander,
        onError:
          onError &&
          ((error) =>
            onError(
              masker.mask(isAsWritten(error) ? error : relativeNames.inFull(error, candidate), candidate),
              setting,
            )),
        onMissing: onMissing && ((missing) => onMissing(inFull(missing), setting)),
      });
    } catch (error) {
      if (
        !onError ||
        scope.isGuess ||
        !(error instanceof PropertyError) ||
        ["LIMIT", "ABORTED"].includes(error.code)
      )
        throw error;
      onError(masker.mask(error, candidate), setting);
    }
    if (!scope.isGuess && winners.get(candidate.name) === candidate) expanded.add(candidate);
    return value;
  }

  function set(setting: Setting, result?: Candidate["result"]): void {
    const { name, value, user } = setting;
    const origin = views.originOf(setting, result);
    helper[user ? "setUserProperty" : "setNewProperty"](prefix + name, result ? result.value : value, origin);
  }

  function store(): void {
    const losers = shown.filter((setting) => {
      const winner = winners.get(setting.name);
      return winner?.result && winner.setting !== setting;
    });
    // A later user property replaces an earlier one, so these losers go first and the others last.
    for (const setting of losers) if (setting.user) set(setting);
    for (const { setting, result } of expanded) set(setting, result);
    for (const key of keys) {
      if (!key.result || expanded.has(key)) continue;
      set(key.setting, key.syntax?.isLiteral ? { ...key.result, value: key.raw } : undefined);
    }
    for (const setting of losers) if (!setting.user) set(setting);
    for (const key of keys) if (expanded.has(key) || key.result?.value === key.raw) tellCaveats(key);
    for (const member of views.outside) tellCaveats(member);
  }

  function tellCaveats(winner: Candidate): void {
    for (let it: Candidate | undefined = winner; it; it = it.earlier) {
      const { caveat, name, file, line } = it.setting;
      if (caveat && it.result)
        once(() => onWarning?.(new PropertyError("CAVEAT", caveat, { file, line, owner: name })));
    }
  }

  const root = propertySet(helper, winners, options, masker, expand, views);
  return {
    scope: root,
    get: (name) => valueIn(root, helper, name),
    resolve(setting) {
      root.resolve(views.memberOf(setting));
      return views.eventOf(views.memberOf(setting));
    },
    resolveRest: () => void mapInOrder(keys, (key) => root.resolve(key)),
    store,
  };
}

const NOTHING = Symbol("nothing");

/** Only an expansion takes a scope, so the name is given to one as its only placeholder. */
function valueIn(scope: Scope, helper: PropertyHelper, name: string): unknown {
  const expander: Expander = {
    name: "one name",
    readPlaceholder(text, pos) {
      pos.index = text.length;
      return name;
    },
  };
  const value = helper.expandValue(name.slice(0, 100) || " ", { scope, expander, onUnset: () => NOTHING });
  return value === NOTHING ? undefined : value;
}
