import type { LookupEvent, Origin, PropertyListener, SetEvent, SetKind } from "@propertyhelper/core";
import { FROM_JVM } from "../ant/vocabulary.js";
import type { Uncertainty } from "../api/place.js";
import type { Force, NamePattern } from "../api/task.js";

/** What is known of one property. */
export interface Account {
  /** The set that took effect. */
  setting?: SetEvent;
  doubt?: Uncertainty;
  /** The wildcards before this index came before it was declared or made unset, and cannot have reached it. */
  since: number;
}

/** A step that could have set any name of a pattern. */
export interface Wildcard extends NamePattern {
  cause: Uncertainty;
}

/** An origin that carries the doubt on its value. */
export interface DoubtedOrigin extends Origin {
  doubt?: Uncertainty;
}

export const isUserKind = (kind: SetKind | undefined): boolean => kind === "user" || kind === "inherited";

/** Whether a name is one that each project has a value of its own for. */
export const belongsToProject = (name: string): boolean => name === "basedir" || name === "ant.file";

const fits = ({ prefix, suffix = "" }: NamePattern, name: string): boolean =>
  name.startsWith(prefix) && name.endsWith(suffix);

/** Follows the sets of one project, to know which values are uncertain and why. */
export class Ledger implements PropertyListener {
  readonly name = "ledger";
  readonly globals = new Map<string, Account>();
  /** Those of the globals that were ever set in a way that replaces a value. A child build needs copies of them. */
  readonly forced = new Set<string>();
  readonly wildcards: Wildcard[] = [];
  readonly scopes: Map<string, Account>[] = [];
  /** The names that an evaluator answered last time. What it read to do so has been asked for as well. */
  readonly #computed = new Set<string>();
  readonly #file: string;
  #lastDeclaration = 0;
  #parent: Ledger | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** Takes on a parent's ordinary properties and doubts, for the names that have no account here. */
  inherit(parent: Ledger): void {
    this.#parent = parent;
  }

  /** The parent's set that gives a name its value here, if one does. */
  inheritedSetting(name: string): SetEvent | undefined {
    const setting = this.#inherited(name)?.setting;
    const own = setting && this.globals.get(name);
    return own && own.setting !== setting ? undefined : setting;
  }

  /** The names with a global account, here or in a parent. */
  names(): Set<string> {
    return new Set([...(this.#parent?.names() ?? []), ...this.globals.keys()]);
  }

  isSet(name: string): boolean {
    return (this.#own(name) ?? this.#inherited(name))?.setting !== undefined;
  }

  declareLocal(name: string, doubt: Uncertainty | undefined): void {
    this.#lastDeclaration = this.wildcards.length;
    this.scopes.at(-1)?.set(name, { since: this.wildcards.length, doubt });
  }

  /** Notes that a property is unset again. */
  forget(name: string, doubt: Uncertainty | undefined): void {
    this.#lastDeclaration = this.wildcards.length;
    this.globals.set(name, { since: this.wildcards.length, doubt });
  }

  /** Notes that `name` might have been set. */
  mark(name: string, cause: Uncertainty, force: Force = "none"): void {
    const account = this.#open(name);
    const kind = account.setting?.kind;
    if (!kind || force === "user" || (force === "overwrite" && !isUserKind(kind))) account.doubt ??= cause;
  }

  /** Notes that any name of a pattern might have been set. */
  markAll(wildcard: Wildcard, force: Force = "none"): void {
    for (const name of force === "none" ? [] : this.names()) {
      if (fits(wildcard, name)) this.mark(name, wildcard.cause, force);
    }
    const isSame = ({ prefix, suffix, isWeak }: Wildcard): boolean =>
      prefix === wildcard.prefix && suffix === wildcard.suffix && isWeak === wildcard.isWeak;
    if (!this.wildcards.slice(this.#lastDeclaration).some(isSame)) this.wildcards.push(wildcard);
  }

  /** The doubt on a name that has just been looked up. */
  doubtOf(name: string): Uncertainty | undefined {
    if (this.#computed.has(name)) return undefined;
    const account = this.#find(name);
    return account?.setting ? account.doubt : (account?.doubt ?? this.#wildcardFor(name, account, true));
  }

  onSet(event: SetEvent): void {
    const { name, kind, ignored, origin } = event;
    const isUser = isUserKind(kind);
    const account: Account = isUser ? { since: 0 } : this.#open(name);
    if (ignored || (kind === "new" && account.setting)) return;
    const earlier = kind === "new" ? (account.doubt ?? this.#wildcardFor(name, account, false)) : undefined;
    Object.assign(account, {
      setting: event,
      doubt: earlier ?? (origin as DoubtedOrigin | undefined)?.doubt,
    });
    if (isUser) this.globals.set(name, account);
    if (kind !== "new") this.forced.add(name);
  }

  onLookup({ name, value, delegate }: LookupEvent): void {
    // A delegate that holds locals, or what was made unset, only gives back what the account says.
    const account = this.#find(name);
    if (delegate === undefined || (account && account.setting?.value === value)) this.#computed.delete(name);
    else this.#computed.add(name);
  }

  #wildcardFor(name: string, account: Account | undefined, isUnset: boolean): Uncertainty | undefined {
    const applies = (wildcard: Wildcard, index: number): boolean =>
      index >= (account?.since ?? 0) && fits(wildcard, name) && (isUnset || !wildcard.isWeak);
    if (!FROM_JVM.test(name)) return this.wildcards.find(applies)?.cause;
    return { task: "project", file: this.#file, line: 1, reason: `gets ${name} from the JVM that runs Ant` };
  }

  #own(name: string): Account | undefined {
    return (this.scopes.findLast((scope) => scope.has(name)) ?? this.globals).get(name);
  }

  /** The parent's account, unless it is of the kind that is copied. It must not be changed. */
  #inherited(name: string): Account | undefined {
    const parent = this.#parent;
    if (!parent || belongsToProject(name)) return undefined;
    const account = parent.globals.get(name) ?? parent.#inherited(name);
    return !account?.setting || account.setting.kind === "new" ? account : undefined;
  }

  #find(name: string): Account | undefined {
    const own = this.#own(name);
    const inherited = own ? undefined : this.#inherited(name);
    return inherited ? { ...inherited, since: 0 } : own;
  }

  #open(name: string): Account {
    const own = this.#own(name);
    if (own) return own;
    const account = { ...this.#inherited(name), since: 0 };
    this.globals.set(name, account);
    return account;
  }
}
