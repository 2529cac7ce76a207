import type { LookupEvent, PropertyListener, PropertySetter, SetEvent, SetKind } from "@propertyhelper/core";
import type { Build } from "./build.js";
import type { Uncertainty } from "./place.js";

/** What is known of one property. */
export interface Account {
  /** The set that took effect. */
  setting?: SetEvent;
  doubt?: Uncertainty;
  /** The wildcards before this index came before a local's declaration, and cannot have reached it. */
  since: number;
}

/** A skipped step that could have set any name with a prefix. */
export interface Wildcard {
  prefix: string;
  cause: Uncertainty;
  /** It casts doubt on unset names only, and a later definition is trusted. */
  isWeak?: boolean;
}

/** The properties that only a running JVM or an installation gives, and that a build file cannot change. */
const FROM_JVM =
  /^(java\.(vendor(\.url.*)?|home|version(\.date)?|(vm|runtime|specification)\.[a-z.]+|(class|library)\.path|class\.version)|sun\.(arch|boot|cpu|io|java|jnu|os)\..*|ant\.(home|library\.dir|core\.lib|java\.version)|native\.encoding|os\.version)$/;

export const isUserKind = (kind: SetKind | undefined): boolean => kind === "user" || kind === "inherited";

/** Follows the sets and lookups of one project, to know which values are uncertain and why. */
export class Ledger implements PropertyListener, PropertySetter {
  readonly name = "ledger";
  readonly globals = new Map<string, Account>();
  readonly wildcards: Wildcard[] = [];
  readonly scopes: Map<string, Account>[] = [];
  /** The lookups of the running task. */
  lookups: LookupEvent[] | undefined;
  /** While a file's keys are resolved together, each takes only the doubt of what it uses. */
  isLoading = false;
  /** The names that an evaluator answered during a load. What it read to do so is among the uses as well. */
  readonly #computed = new Set<string>();
  readonly #build: Build;
  readonly #file: string;
  #lastDeclaration = 0;

  constructor(build: Build, file: string) {
    this.#build = build;
    this.#file = file;
  }

  declareLocal(name: string): void {
    this.#lastDeclaration = this.wildcards.length;
    this.scopes.at(-1)?.set(name, { since: this.wildcards.length, doubt: this.#build.doubt });
  }

  /** Notes that `name` might have been set. */
  mark(name: string, cause: Uncertainty, overwrites = false): void {
    const account = this.#open(name);
    const kind = account.setting?.kind;
    if (!kind || (overwrites && !isUserKind(kind))) account.doubt ??= cause;
  }

  /** Notes that any unset name with a prefix might have been set. */
  markAll(wildcard: Wildcard): void {
    const isKnown = this.wildcards
      .slice(this.#lastDeclaration)
      .some((it) => it.prefix === wildcard.prefix && it.isWeak === wildcard.isWeak);
    if (!isKnown) this.wildcards.push(wildcard);
  }

  doubtOf(name: string): Uncertainty | undefined {
    const account = this.#find(name);
    return account?.setting ? account.doubt : (account?.doubt ?? this.#wildcardFor(name, account, true));
  }

  set(name: string): boolean {
    return this.#absorb(name, true);
  }

  setNew(name: string): boolean {
    return this.#absorb(name, false);
  }

  onSet(event: SetEvent): void {
    const { name, kind, ignored, delegate, origin } = event;
    const isUser = isUserKind(kind);
    const account: Account = isUser ? { since: 0 } : this.#open(name);
    if (ignored || delegate === this.name || (kind === "new" && account.setting)) return;
    const earlier = kind === "new" ? (account.doubt ?? this.#wildcardFor(name, account, false)) : undefined;
    const uses = this.isLoading ? origin?.uses : undefined;
    const used = uses?.find(
      (use) => use.name !== name && !this.#computed.has(use.name) && this.doubtOf(use.name),
    );
    Object.assign(account, {
      setting: event,
      doubt: earlier ?? this.#build.doubt ?? (used && this.doubtOf(used.name)),
    });
    if (isUser) this.globals.set(name, account);
  }

  onLookup(event: LookupEvent): void {
    const { name, delegate } = event;
    if (!this.isLoading) this.lookups?.push(event);
    const isComputed = delegate !== undefined && delegate !== "local";
    if (this.isLoading) {
      if (isComputed) this.#computed.add(name);
    } else if (!isComputed) this.#build.suspect(this.doubtOf(name));
  }

  /** A phantom's set only casts doubt. */
  #absorb(name: string, overwrites: boolean): boolean {
    const { phantom, doubt } = this.#build;
    if (phantom && doubt) this.mark(name, doubt, overwrites);
    return phantom;
  }

  #wildcardFor(name: string, account: Account | undefined, isUnset: boolean): Uncertainty | undefined {
    const applies = ({ prefix, isWeak }: Wildcard, index: number): boolean =>
      index >= (account?.since ?? 0) && name.startsWith(prefix) && (isUnset || !isWeak);
    if (!FROM_JVM.test(name)) return this.wildcards.find(applies)?.cause;
    return { task: "project", file: this.#file, line: 1, reason: `gets ${name} from the JVM that runs Ant` };
  }

  #find(name: string): Account | undefined {
    return (this.scopes.findLast((scope) => scope.has(name)) ?? this.globals).get(name);
  }

  #open(name: string): Account {
    const account = this.#find(name);
    if (account) return account;
    const fresh = { since: 0 };
    this.globals.set(name, fresh);
    return fresh;
  }
}
