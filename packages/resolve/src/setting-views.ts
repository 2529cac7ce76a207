import type { LookupEvent, Origin, SetEvent } from "@propertyhelper/core";
import type { Views } from "./property-set.js";
import { type Candidate, candidateOf, type Setting } from "./ranking.js";

/** Follows what settings name in `sees`, and tells listeners of that through the lookups in an origin. */
export class SettingViews implements Views<Candidate> {
  readonly #winners: ReadonlyMap<string, Candidate>;
  readonly #outside = new Map<Setting, Candidate>();
  readonly #events = new Map<Candidate, SetEvent>();

  constructor(winners: ReadonlyMap<string, Candidate>) {
    this.#winners = winners;
  }

  /** The members outside the set that have been met. */
  get outside(): Iterable<Candidate> {
    return this.#outside.values();
  }

  hasOwn({ setting }: Candidate): boolean {
    return setting.sees !== undefined;
  }

  seenBy({ setting }: Candidate, name: string): Candidate | undefined {
    const seen = setting.sees?.get(name)?.[0];
    return seen && this.memberOf(seen);
  }

  isOutside({ sourceRank }: Candidate): boolean {
    return sourceRank === undefined;
  }

  /** The one member that stands for a setting. */
  memberOf(setting: Setting): Candidate {
    const winner = this.#winners.get(setting.name);
    if (winner?.setting === setting) return winner;
    if (!this.#outside.has(setting)) this.#outside.set(setting, candidateOf(setting));
    return this.#outside.get(setting) as Candidate;
  }

  /** Where a setting comes from and, once it has a result, what that is built from. */
  originOf({ value, file, line, label, syntax, sees }: Setting, result?: Candidate["result"]): Origin {
    const uses = sees ? result?.uses.map((use) => this.#withSettings(use, sees.get(use.name))) : result?.uses;
    const origin: Origin = { file, line, label, uses };
    if (result && typeof value === "string") origin.template = { text: value, expander: syntax?.expander };
    return origin;
  }

  #withSettings(use: LookupEvent, settings: readonly Setting[] = []): LookupEvent {
    const members = settings.map((it) => this.memberOf(it));
    // An evaluator may have answered first.
    if (!members[0]?.result || members[0].result.value !== use.value) return use;
    return { ...use, settings: members.map((it) => this.eventOf(it)) };
  }

  /** What a listener would hear if a member were stored. */
  eventOf(member: Candidate): SetEvent {
    const { name, raw, result, setting, user, syntax } = member;
    const event = this.#events.get(member) ?? {
      name,
      value: result ? result.value : raw,
      kind: user ? "user" : "new",
      ignored: !result,
      origin: this.originOf(setting, syntax?.isLiteral ? undefined : result),
    };
    if (result) this.#events.set(member, event);
    return event;
  }
}
