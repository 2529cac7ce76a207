import {
  type AsyncOptions,
  checkHasText,
  type ExpandOptions,
  mapInOrder,
  PropertyError,
  PropertyHelper,
  type Scope,
} from "@propertyhelper/core";
import { isCollection, writeCollection } from "./collection.js";
import { editsBetween } from "./edits.js";
import { checkDistinct, checkLength } from "./keys.js";
import { type Outline, readTemplate } from "./read-template.js";
import type { Slot } from "./slot.js";
import { Source } from "./source.js";
import { ScalarWriter } from "./write-scalar.js";

/** Options of `expandYaml`. Each `offset` that they hear of counts in the whole template. */
export interface YamlOptions
  extends Pick<ExpandOptions, "values" | "onUnset" | "onError" | "onMissing" | "scope"> {
  /**
   * Asked first where a scalar is one placeholder, for a list or a map that is stored as flat names such as `hosts.0`.
   * `lookup` gives the value of a property.
   */
  collectionFor?(name: string, lookup: (name: string) => unknown): unknown;
}

/**
 * Fills each scalar of a YAML template, in quotes where its value needs them, so that no value changes the structure.
 * A scalar that is one placeholder for a list or a map becomes that list or map. All else keeps its bytes.
 */
export function expandYaml(helper: PropertyHelper, template: string, options: YamlOptions = {}): string {
  const yaml = new YamlTemplate(helper, template, options);
  return yaml.write(yaml.evaluate());
}

/** As `expandYaml`, waiting for evaluators that answer with a promise. */
export async function expandYamlAsync(
  helper: PropertyHelper,
  template: string,
  options: YamlOptions & AsyncOptions = {},
): Promise<string> {
  const yaml = new YamlTemplate(helper, template, options);
  return yaml.write(await helper.settle(() => yaml.evaluate(), options));
}

/** One template on its way: it is read, then its scalars are evaluated, then it is written. @internal */
export class YamlTemplate {
  /** The scalars that are filled. */
  readonly slots: Slot[];
  readonly #helper: PropertyHelper;
  readonly #options: YamlOptions;
  readonly #source: Source;
  readonly #outline: Outline;

  /** With `valuesOnly` it reads as a tool does that parses before it fills: YAML's rules hold inside placeholders too, and keys stay. */
  constructor(
    helper: PropertyHelper,
    template: string,
    options: YamlOptions & { valuesOnly?: boolean; droppedTags?: readonly string[] },
  ) {
    if (typeof helper?.expandValue !== "function" || typeof template !== "string") {
      const reason =
        "Pass a PropertyHelper and then the template as a string, as in expandYaml(helper, text).";
      throw new PropertyError("USAGE", reason);
    }
    this.#helper = helper;
    this.#options = options;
    this.#source = new Source(template);
    const { valuesOnly, droppedTags } = options;
    this.#outline = readTemplate(
      valuesOnly ? new PropertyHelper({ limits: helper.limits }) : helper,
      this.#source,
      droppedTags,
    );
    this.slots = this.#outline.slots.filter(({ context }) => !(valuesOnly && context.isKey));
  }

  /** The value of each slot. */
  evaluate(): unknown[] {
    return mapInOrder(this.slots, (slot) => this.fill(slot));
  }

  fill(slot: Slot): unknown {
    const { values, onUnset, onError, onMissing } = this.#options;
    return this.#within(slot, () =>
      this.#helper.expandValue(slot.text, {
        values,
        onUnset,
        escape: false,
        scope: this.#scopeFor(slot),
        onError: onError && ((error) => onError(this.#placed(error, slot))),
        onMissing:
          onMissing && ((missing) => onMissing({ ...missing, offset: slot.offsetOf(missing.offset) })),
      }),
    );
  }

  #scopeFor({ text }: Slot): Scope | undefined {
    const { scope, collectionFor } = this.#options;
    const [lone] = collectionFor ? this.#helper.placeholders(text) : [];
    if (lone?.start !== 0 || lone.end !== text.length) return scope;
    return {
      isExpanded: (name, value) => Boolean(scope?.isExpanded?.(name, value)),
      lookup(request) {
        const lookup = (name: string): unknown =>
          scope ? scope.lookup({ ...request, name }) : request.ask(name);
        // What stands inside the placeholder becomes text.
        const isOwn = request.isPlaceholder && !lone.inner.some(({ name }) => name === request.name);
        return (isOwn ? collectionFor?.(request.name, lookup) : undefined) ?? lookup(request.name);
      },
    };
  }

  /** The template with these values in its slots. A result that nobody reads need not keep the layout of each. */
  write(values: unknown[], { keepsLayout = true } = {}): string {
    const source = this.#source;
    const { limits } = this.#helper;
    const writer = new ScalarWriter(source);
    const texts = new Map<Slot, string>();
    let [result, copied] = ["", 0];
    for (const [index, slot] of this.slots.entries()) {
      const value = values[index];
      // A placeholder that is kept may need quotes too.
      if (value === slot.text && !slot.context.isMasked) continue;
      let written: string;
      if (isCollection(value)) written = writer.onOneLine(slot, this.#collection(slot, value));
      else {
        checkHasText(value);
        const text = String(value);
        texts.set(slot, text);
        written = writer.write(
          slot,
          text,
          keepsLayout ? editsBetween(this.#helper, slot.text, text) : undefined,
        );
      }
      checkLength(slot, written, source);
      result += source.original.slice(copied, slot.token.offset) + written;
      copied = slot.end;
      if (result.length > limits.characters) {
        const reason = `The result is over the characters limit of ${limits.characters}; raise limits.characters if it is meant to be.`;
        throw source.error("LIMIT", reason, slot.token.offset);
      }
    }
    for (const keys of this.#outline.maps) checkDistinct(keys, texts, source);
    return result + source.original.slice(copied);
  }

  #collection(slot: Slot, value: unknown): string {
    return this.#within(slot, () => {
      const { isKey, isText } = slot.context;
      if (!isKey && !isText) return writeCollection(value, this.#helper.limits);
      const reason = `A list or a map cannot be ${isKey ? "a key" : "tagged !!str"}; name one of its items.`;
      throw new PropertyError("TYPE", reason, { reference: slot.text });
    });
  }

  #within<T>(slot: Slot, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof PropertyError ? this.#placed(error, slot) : error;
    }
  }

  /** Moves an error from its place in a scalar to that in the template, unless it lies in a property's value. */
  #placed(error: PropertyError, slot: Slot): PropertyError {
    if (error.owner !== undefined) return error;
    return error.with(this.#source.placeAt(slot.offsetOf(error.offset ?? 0)));
  }
}
