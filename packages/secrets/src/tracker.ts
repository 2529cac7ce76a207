import type { LookupEvent, Origin, PropertyHelper, PropertyListener, SetEvent } from "@propertyhelper/core";
import { passwordsIn } from "./addresses.js";
import { replaceFillings } from "./fillings.js";
import { secretLooksIn } from "./looks.js";
import { Secrets } from "./secrets.js";
import { covered, MASK } from "./spans.js";

/** Follows secrets into the values that are built from them. */
export class SecretTracker extends Secrets {
  readonly #settings = new Map<string, SetEvent[]>();
  readonly #lookups = new Map<string, LookupEvent>();
  readonly #masked = new Map<SetEvent, string | undefined>();
  #aliases: Set<string> | undefined;

  /** @internal They are two, as a child helper keeps only a listener that hears no sets. */
  readonly listeners: readonly PropertyListener[] = [
    { name: "secret settings", onSet: (event) => this.onSet(event) },
    { name: "secret lookups", onLookup: (event) => this.onLookup(event) },
  ];

  /** Heeds a helper and listens to it. Call it before the properties are set. */
  watch(helper: PropertyHelper): this {
    if (!this.reveals) helper.add(this.listeners);
    return this.heed(helper);
  }

  /** The text of a property's value, with its secret parts masked. `uses` are the lookups of an evaluator that gave it. */
  maskValue(name: string, value: unknown, uses: readonly LookupEvent[] = []): string {
    const text = String(value);
    if (this.reveals || !text) return text;
    if (this.has(name) || this.#aliasesOfSecrets().has(name)) return MASK;
    const setting = this.#settingOf({ name, value: text });
    if (!setting && this.#readsSecret(name)) return MASK;
    if (!setting) return this.#maskAnswer(name, text, uses);
    if (!this.#masked.has(setting)) {
      // A key that adds to its earlier value uses its own name.
      this.#masked.set(setting, undefined);
      this.#masked.set(setting, this.#maskBuilt(text, setting.origin ?? {}));
    }
    return this.#masked.get(setting) ?? this.maskText(text);
  }

  /** @internal As in `Secrets`. An expression that went into a secret may spell that out, as `a | default: "x"` does. */
  override maskName(name: string, placeholder?: string): string {
    const hasLiteral = /"|\W\d/.test(name);
    const [subject] = hasLiteral && !this.reveals ? this.#namesIn(name) : [];
    if (subject === undefined || !this.#wentIntoSecret(name)) return super.maskName(name, placeholder);
    return `${super.maskName(subject, placeholder)} ${MASK}`;
  }

  /** @internal What a property's value was built from, as it was written, if that is known. */
  templateOf(name: string, value: unknown): string | undefined {
    return this.#settingOf({ name, value })?.origin?.template?.text;
  }

  /** Hears of a set, for a listener that passes its events on. */
  onSet(event: SetEvent): void {
    if (!this.#settings.get(event.name)?.push(event)) this.#settings.set(event.name, [event]);
    this.#aliases = undefined;
    this.learn([{ name: event.name, value: event.value }]);
  }

  /** Hears of a lookup, for a listener that passes its events on. */
  onLookup(event: LookupEvent): void {
    if (event.value === undefined || this.#lookups.get(event.name)?.value === event.value) return;
    this.#lookups.set(event.name, event);
    this.learn([event]);
    // Under the name of a secret that it reads, an expression's answer is known wherever it turns up.
    if (event.delegate) this.learn(this.#namesIn(event.name).map((name) => ({ name, value: event.value })));
  }

  /** The properties that a name reads, if an evaluator takes it for an expression. */
  #namesIn(name: string): readonly string[] {
    const lists = this.delegates.map((it) => ("evaluate" in it ? it.namesIn?.(name) : undefined));
    return lists.find(Boolean) ?? [];
  }

  /** Whether an expression, such as `URL | base64`, may have made anything of a secret. */
  #readsSecret(name: string): boolean {
    return this.#namesIn(name).some((it) =>
      this.#maskedPart(this.#lookups.get(it) ?? { name: it, value: undefined }),
    );
  }

  #wentIntoSecret(name: string): boolean {
    const isSecretUser = ({ name: user, origin }: SetEvent): boolean | undefined =>
      origin?.uses?.some((use) => use.name === name) && this.has(user);
    return this.#aliasesOfSecrets().has(name) || [...this.#settings.values()].flat().some(isSecretUser);
  }

  #settingOf({ name, value }: LookupEvent): SetEvent | undefined {
    return this.#settings.get(name)?.findLast((it) => !it.ignored && String(it.value) === String(value));
  }

  /** The names that hand their whole value to a secret or to a URL's password, as `P` does in `DB_PASSWORD=${P}`. */
  #aliasesOfSecrets(): Set<string> {
    if (this.#aliases) return this.#aliases;
    const aliases = new Set<string>();
    const settings = [...this.#settings.values()].flat();
    for (const { name, value, origin } of settings) {
      if (!origin?.uses?.length || typeof value !== "string") continue;
      const isWhole = this.has(name) && this.spreads(name, value);
      const secrets = isWhole ? [value] : passwordsIn(value).map((span) => value.slice(...span));
      const givers = origin.uses.filter((use) => secrets.includes(use.value as string));
      // In `${USER}:${PASSWORD}@`, the two may be equal.
      if (!givers.some((use) => this.has(use.name))) for (const use of givers) aliases.add(use.name);
    }
    for (const name of aliases) {
      for (const read of this.#namesIn(name)) aliases.add(read);
      for (const { value, origin } of this.#settings.get(name) ?? [])
        for (const use of origin?.uses ?? []) if (use.value === value) aliases.add(use.name);
    }
    this.#aliases = aliases;
    return aliases;
  }

  /** A value that no setting has. An evaluator may have made anything of a secret in the name. */
  #maskAnswer(name: string, text: string, uses: readonly LookupEvent[]): string {
    if (this.#lookups.get(name)?.delegate === undefined) return this.maskText(this.#maskParts(text, uses));
    return this.knownIn(name).length && /\W/.test(name.replaceAll(".", ""))
      ? MASK
      : this.#maskEvident(this.#maskParts(text, uses));
  }

  #maskBuilt(text: string, origin: Origin): string {
    const { uses = [], template } = origin;
    // A "${" in a URL's password can take the "@" with it, and the rest no longer looks like a password.
    if (uses.some(({ name }) => name.includes("@")) && passwordsIn(template?.text ?? "").length) return MASK;
    // What a hash has left, once its "$" were read as placeholders, no longer looks like one.
    if (uses.length && secretLooksIn(template?.text ?? "").length > secretLooksIn(text).length) return MASK;
    const replace = (filling: string, own: readonly LookupEvent[]): string => this.#maskParts(filling, own);
    const isTouched = uses.some((use) => this.#maskedPart(use) !== undefined);
    const masked = isTouched
      ? (replaceFillings(text, origin, this.delegates, replace) ?? replace(text, uses))
      : text;
    // Without a template, a secret may have come in by a way that left no trace, such as a macro.
    return template ? this.#maskEvident(masked) : this.maskText(masked);
  }

  #maskEvident(text: string): string {
    return covered(text, this.evidentIn(text));
  }

  /** What stands for a part, if it is or holds a secret. */
  #maskedPart({ name, value }: LookupEvent): string | undefined {
    if (value === undefined || value === "") return this.has(name) ? MASK : undefined;
    const masked = this.maskValue(name, value);
    return masked === String(value) ? undefined : masked;
  }

  /** Masks each secret part where it stands. If one stands nowhere, the text is its default or was made from it. */
  #maskParts(text: string, uses: readonly LookupEvent[]): string {
    const parts = uses.map((use) => ({ use, whole: String(use.value ?? ""), masked: this.#maskedPart(use) }));
    let result = text;
    for (const { use, whole, masked } of parts.sort((a, b) => b.whole.length - a.whole.length)) {
      if (masked === undefined || !text) continue;
      if (whole && text.includes(whole)) result = result.replaceAll(whole, () => masked);
      else if (whole || !text.includes(`{${use.name}}`)) return MASK;
    }
    return result;
  }
}
