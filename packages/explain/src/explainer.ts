import {
  type LookupEvent,
  once,
  type PropertyHelper,
  type PropertyListener,
  type SetEvent,
  type SetKind,
} from "@propertyhelper/core";
import { SecretTracker, settingsBehind } from "@propertyhelper/secrets";
import { trackers } from "./mask.js";

/** What supplied a value: a setting, or a delegate. */
export interface Source {
  /** How it was set. Absent when an evaluator computed it. */
  kind?: SetKind;
  file?: string;
  line?: number;
  label?: string;
  delegate?: string;
}

/** A setting that has no effect. */
export interface LostSetting {
  value: unknown;
  source: Source;
  lostTo: Source;
}

/** A property's value and the reasons for it. */
export interface Explanation {
  name: string;
  /** `undefined` when unset. */
  value: unknown;
  /** Absent when unset, or when set before the explainer was added. */
  source?: Source;
  builtFrom: Explanation[];
  lost: LostSetting[];
  /** Its details stand elsewhere in the tree, or lie beyond the depth limit. */
  elided?: boolean;
}

/** A listener that keeps the history of every property. */
export interface Explainer extends PropertyListener {
  /** Explains a property of the helper that this listens to. With async evaluators, call it in `helper.settle`. */
  explain(helper: PropertyHelper, name: string): Explanation;
  /** Explains a setting that is no property. It masks nothing. @internal */
  explainSetting(helper: PropertyHelper, setting: SetEvent): Explanation;
}

/** Records where values come from. Add it before the properties are set. */
export function explainer(): Explainer {
  const settings = new Map<string, SetEvent[]>();
  /** The latest answer that an evaluator gave for each name. */
  const evaluated = new Map<string, LookupEvent>();
  const secrets = new SecretTracker();
  let heard: LookupEvent[] | undefined;

  function winnerOf({ name, value, settings: own }: LookupEvent): { setting?: SetEvent; source?: Source } {
    if (own?.[0]) return { setting: own[0], source: sourceOf(own[0]) };
    const answer = evaluated.get(name);
    const delegate = answer?.value === value ? answer?.delegate : undefined;
    const candidates = settings.get(name)?.filter((it) => !it.ignored && Object.is(it.value, value));
    const setting = candidates?.findLast((it) => delegate === undefined || it.delegate === delegate);
    return { setting, source: setting ? sourceOf(setting) : delegate ? { delegate } : undefined };
  }

  function describe(
    lookup: LookupEvent,
    uses: readonly LookupEvent[],
    depth: number,
    seen: Set<SetEvent>,
  ): Explanation {
    const { name, value } = lookup;
    const { setting, source } = winnerOf(lookup);
    const parts = setting ? (setting.origin?.uses ?? []) : uses;
    // A local of a scope that has ended did not compete with anything.
    const rivals = (lookup.settings ?? settings.get(name) ?? []).filter(
      (it) => it !== setting && (!it.delegate || it.delegate === source?.delegate),
    );
    if (setting && (seen.has(setting) || depth === 0) && parts.length + rivals.length > 0) {
      return { name, value, source, builtFrom: [], lost: [], elided: true };
    }
    if (setting) seen.add(setting);
    const distinct = new Map(parts.map((part) => [part.name, part]));
    return {
      name,
      value,
      source,
      builtFrom: Array.from(distinct.values(), (part) => describe(part, [], depth - 1, seen)),
      lost:
        source && value !== undefined
          ? rivals.map((it) => ({ value: it.value, source: sourceOf(it), lostTo: source }))
          : [],
    };
  }

  return {
    name: "explain",
    onSet(event) {
      // A secret may come by way of settings that are no properties.
      for (const set of [event, ...settingsBehind(event)]) secrets.onSet(set);
      const earlier = settings.get(event.name);
      if (earlier) earlier.push(event);
      else settings.set(event.name, [event]);
    },
    onLookup(event) {
      secrets.onLookup(event);
      if (event.delegate) evaluated.set(event.name, event);
      else evaluated.delete(event.name);
      heard?.push(event);
    },
    explainSetting: ({ limits }, setting) =>
      describe(
        { name: setting.name, value: setting.value, settings: [setting] },
        [],
        limits.depth,
        new Set(),
      ),
    explain(helper, name) {
      // Under `settle` this may run again, and a lookup is heard only the first time.
      const lookups = once((): LookupEvent[] => []);
      heard = lookups;
      try {
        const value = helper.getProperty(name);
        const explanation = describe({ name, value }, lookups.slice(0, -1), helper.limits.depth, new Set());
        trackers.set(explanation, secrets.heed(helper));
        return explanation;
      } finally {
        heard = undefined;
      }
    },
  };
}

function sourceOf({ kind, delegate, origin }: SetEvent): Source {
  return { kind, file: origin?.file, line: origin?.line, label: origin?.label, delegate };
}
