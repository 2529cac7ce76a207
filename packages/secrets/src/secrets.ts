import {
  type Delegate,
  type ErrorDetails,
  type LookupEvent,
  PropertyError,
  type PropertyEvaluator,
  type PropertyHelper,
} from "@propertyhelper/core";
import { passwordsIn } from "./addresses.js";
import { maskData } from "./data.js";
import { KeyLines } from "./key-lines.js";
import { KnownValues } from "./known-values.js";
import { secretLooksIn } from "./looks.js";
import { isLabel, NameList, type SecretNames, soundsSecret } from "./names.js";
import { covered, joined, MASK, type Span } from "./spans.js";
import { type Names, WrittenText } from "./written-text.js";

/** Text as its author wrote it, with its placeholders unfilled. */
export interface Written {
  text: string;
  /** The property whose value it is. Without one, it is a template or a line of one. */
  owner?: string;
}

/** A longer value is masked under its name, but not looked for elsewhere. One that has doubled itself would fill the memory. */
const LONGEST_LEARNED = 2 ** 16;

/** A text with more secrets than this gets one mask for all, as each of its errors would go through them anew. */
const MOST_MASKS = 256;

/** How far from a placeholder its word and its key are looked for. */
const NEARBY = 1024;

function* propertiesOf(variables: Readonly<Record<string, unknown>>): Generator<LookupEvent> {
  for (const [name, value] of Object.entries(variables)) yield { name, value };
}

/** Decides what is a secret, and masks it in what people read. */
export class Secrets {
  /** @internal Whether masking is off, so that each method gives back what it got. */
  readonly reveals: boolean;
  readonly #list = new NameList();
  readonly #values = new KnownValues();
  /** Nothing is looked at until there is something to mask. */
  readonly #unread: Iterable<LookupEvent>[] = [];
  readonly #keyLines = new KeyLines();
  readonly #propertyNames = new Set<string>();
  /** The names that an evaluator with `secret` has answered. */
  readonly #answered = new Set<string>();
  readonly #names: Names = {
    has: (name) => this.has(name),
    isPrefix: (text) => this.#evaluators().some(({ prefix }) => prefix?.startsWith(text)),
    isExpression: (text) => this.#evaluators().some((it) => it.namesIn?.(text)),
  };
  #helper: PropertyHelper | undefined;
  /** The last text that was quoted. A long one may hold many errors. */
  #last: (Written & { spans: Span[] }) | undefined;

  constructor(names: SecretNames = []) {
    this.reveals = names === false;
    this.#list.add(names || []);
  }

  /** @internal Adds to the names that it was given. */
  addNames(names: readonly string[]): this {
    this.#list.add(names);
    return this;
  }

  /** Heeds the evaluators of a helper that have `secret`. */
  heed(helper: PropertyHelper): this {
    this.#helper = helper;
    return this;
  }

  /** Tells it of properties, so that it knows the values of the secret ones wherever they turn up. */
  learn(properties: Iterable<LookupEvent>): this {
    if (!this.reveals) this.#unread.push(properties);
    return this;
  }

  /** As `learn`, for variables such as `process.env`. They are read only once there is something to mask. */
  learnVariables(variables: Readonly<Record<string, unknown>>): this {
    return this.learn(propertiesOf(variables));
  }

  /** Whether the value of a name is a secret as a whole. */
  has(name: string): boolean {
    this.#read();
    return !this.reveals && this.#isSecret(name);
  }

  /** Whether a name is itself a secret: a line of a key, or a token or a hash that stood alone on its line. @internal */
  isSecretItself(name: string): boolean {
    this.#read();
    return !this.reveals && (this.#keyLines.names.has(name) || secretLooksIn(name).length > 0);
  }

  /** Masks a message: the values that it has learned, and all that looks like a secret. */
  maskText(text: string): string {
    if (this.reveals) return text;
    return covered(text, [...this.knownIn(text), ...this.evidentIn(text)]);
  }

  /** Masks a property's value as it was written, with its placeholders unfilled. */
  maskWritten(text: string, owner: string): string {
    return covered(text, this.#hiddenIn({ text, owner }));
  }

  /** Masks any data, such as an error's `cause`. It gives a copy only if there is something to mask. */
  maskData(data: unknown): unknown {
    return this.#maskData(data, (text) => this.maskText(text));
  }

  /** Masks an error with its `cause`. `written` is the text in which its `offset` counts. */
  maskError(error: PropertyError, written?: Written): PropertyError {
    const masked = this.maskDetails({ ...error }, written);
    const isSame = Object.entries(masked).every(([key, value]) => Reflect.get(error, key) === value);
    return isSame ? error : new PropertyError(error.code, masked.reason, masked);
  }

  /** @internal As `maskError`, for the members of an error. A `reference` that is part of a secret becomes `MASK`. */
  maskDetails<Details extends ErrorDetails & { code?: string; reason: string }>(
    details: Details,
    written?: Written,
  ): Details {
    if (this.reveals) return details;
    const { reason, reference, property, cause } = details;
    const shown = reference && this.#maskReference(reference, details.offset, written);
    // A reason may repeat any word of the placeholder.
    const hidden = new KnownValues();
    const kept = new Set(`${shown} ${written?.owner}`.split(/\W+/));
    for (const word of shown === reference ? [] : (reference?.split(/\W+/) ?? []))
      if (word.length > 2 && !kept.has(word)) hidden.add(word);
    // A syntax error quotes what it repeats, so a plain word after a blank is its own wording.
    const isWording = (text: string, [from, to]: Span): boolean =>
      details.code === "SYNTAX" && /^ [a-z]+$/.test(text.slice(from - 1, to));
    const repeatedIn = (text: string): Span[] => hidden.findIn(text).filter((it) => !isWording(text, it));
    const mask = (text: string): string => this.maskText(covered(text, repeatedIn(text)));

    const masked = { ...details, reason: mask(reason) };
    if (reference) masked.reference = shown;
    if (shown === MASK) Object.assign(masked, { offset: undefined, column: undefined });
    if (property && property !== written?.owner)
      masked.property = shown === MASK ? MASK : this.maskName(property, reference);
    if (details.file) masked.file = covered(details.file, this.evidentIn(details.file));
    if (cause !== undefined) masked.cause = this.#maskData(cause, mask);
    return masked;
  }

  /** @internal Masks a name, which may hold a default, or values if it is not spelled out in its placeholder. */
  maskName(name: string, placeholder = ""): string {
    if (this.reveals) return name;
    this.#read();
    if (this.#keyLines.names.has(name)) return MASK;
    const spans = this.evidentIn(`\${${name}}`).map(([from, to]): Span => [from - 2, to - 2]);
    return covered(name, placeholder.includes(name) ? spans : [...spans, ...this.knownIn(name)]);
  }

  /** The delegates of the helper that it heeds. */
  protected get delegates(): readonly Delegate[] {
    return this.#helper?.delegates ?? [];
  }

  /** Whether a property's value is a secret wherever it stands, and not only under this name. @internal */
  protected spreads(name: string, value: unknown): boolean {
    return this.#verdictOn(name) ?? (soundsSecret(name) && !isLabel(name, value));
  }

  /** What is a secret by the look of a text. */
  protected evidentIn(text: string): Span[] {
    return new WrittenText(text, this.#names).secrets();
  }

  /** Where a text holds values that it has learned. The password "password" does not hide the name `db.password`. */
  protected knownIn(text: string): Span[] {
    this.#read();
    return this.#values.findIn(text).filter(([from, to]) => {
      const before = /[\w.-]*$/.exec(text.slice(Math.max(0, from - 64), from))?.[0];
      const after = /^[\w.-]*\w/.exec(text.slice(to, to + 64))?.[0] ?? "";
      return !this.#propertyNames.has(before + text.slice(from, to) + after);
    });
  }

  #evaluators(): PropertyEvaluator[] {
    return this.delegates.filter((it) => "evaluate" in it);
  }

  #isSecret(name: string): boolean {
    return this.#verdictOn(name) ?? soundsSecret(name);
  }

  /** What the list or a store says of a name, which leaves nothing to guess. */
  #verdictOn(name: string): boolean | undefined {
    const isOfStore = ({ secret, prefix }: PropertyEvaluator): boolean =>
      Boolean(secret && prefix && name.startsWith(prefix));
    const isStored = this.#answered.has(name) || this.#evaluators().some(isOfStore);
    return this.#list.verdictOn(name) ?? (isStored || undefined);
  }

  #read(): void {
    if (!this.#unread.length) return;
    const stores = this.#evaluators().flatMap(({ name, secret }) => (secret ? name : []));
    for (const properties of this.#unread.splice(0)) {
      for (const { name, value, delegate } of properties) {
        if (value === undefined) continue;
        if (this.#keyLines.add(name, value)) this.#values.add(name);
        else if (delegate === undefined) this.#propertyNames.add(name);
        else if (stores.includes(delegate)) this.#answered.add(name);
        if (typeof value === "string" && value.length > LONGEST_LEARNED) continue;
        if (this.spreads(name, value)) this.#learnSecret(value);
        else if (typeof value === "string") this.#learnParts(value);
      }
    }
  }

  /** An ordinary value may hold a password or a token, and as it was written also a secret's default. */
  #learnParts(value: string): void {
    const defaults = /\$\{|\{\{/.test(value) ? new WrittenText(value, this.#names).defaults() : [];
    for (const span of [...secretLooksIn(value), ...passwordsIn(value), ...defaults])
      this.#learnSecret(value.slice(...span));
  }

  /** A store may answer with a record, of which each member is a secret. */
  #learnSecret(value: unknown): void {
    maskData(value, (text) => {
      if (!/^\$(\{[^{}]*\}|[A-Z_]+)$/.test(text)) this.#values.add(text);
      return text;
    });
  }

  #maskData(data: unknown, mask: (text: string) => string): unknown {
    if (this.reveals) return data;
    return maskData(data, (text, name) => (text && name !== undefined && this.has(name) ? MASK : mask(text)));
  }

  #hiddenIn({ text, owner }: Written): Span[] {
    if (this.reveals) return [];
    const last = this.#last;
    if (last?.text === text && last.owner === owner) return last.spans;
    const written = new WrittenText(text, this.#names);
    const own = owner !== undefined && this.has(owner) ? written.literalsIn([0, text.length]) : [];
    const found = joined([...own, ...written.secrets()]);
    const spans: Span[] = found.length > MOST_MASKS ? [[found[0]?.[0] ?? 0, text.length]] : found;
    this.#last = { text, owner, spans };
    return spans;
  }

  #maskReference(reference: string, offset = 0, written: Written = { text: "" }): string {
    this.#read();
    const { text } = written;
    const at = text.startsWith(reference, offset) ? offset : text.indexOf(reference);
    // Where values are expanded in turn, it may stand in any of them.
    if (at < 0) return this.#values.isPartOfOne(reference) ? MASK : this.maskText(reference);
    if (looksLikePieceOfPassword(text.slice(Math.max(0, at - NEARBY), at), reference)) return MASK;
    const [value, start] = written.owner === undefined ? this.#wordAt(text, at, reference) : [written, at];
    const spans = this.#hiddenIn(value).filter(([from, to]) => to > start && from < start + reference.length);
    if (spans.some(([from]) => from <= start)) return MASK;
    return covered(
      reference,
      spans.map(([from, to]) => [from - start, to - start]),
    );
  }

  /** The word of a template that holds a placeholder, and where that starts in it. It is a secret if its line's key, or a word just before it, is one. */
  #wordAt(text: string, at: number, reference: string): [Written, start: number] {
    const before = text
      .slice(Math.max(0, at - NEARBY), at)
      .split(/[\r\n]/)
      .at(-1) as string;
    const head = before.split(/[\s"'=>]/).at(-1) as string;
    const [tail] = text.slice(at + reference.length, at + reference.length + NEARBY).split(/[\s"'<,;]/, 1);
    const words =
      before
        .slice(0, before.length - head.length)
        .replace(/\$\{[^}]*\}/g, " ")
        .match(/[\w.-]*\w/g) ?? [];
    const owner = [...words.slice(0, 1), ...words.slice(-2)].find((it) => this.has(it));
    return [{ text: head + reference + tail, owner }, head.length];
  }
}

/** The name in `Xk9$mQ2` does. The `t` of `\t$A` is no letter, and `$HOST$PATH` is two variables. */
function looksLikePieceOfPassword(before: string, reference: string): boolean {
  if (!/^\$\w+$/.test(reference) || !/(?<!\\)[\p{L}\d]$/u.test(before.slice(-2))) return false;
  return !/(^|[\s"'=:/])(\$[A-Z][A-Z\d_]*){2,}$/.test(before + reference);
}
