import {
  type Expander,
  type Missing,
  type Placeholder,
  PropertyError,
  PropertyHelper,
} from "@propertyhelper/core";
import { RelativeNames, type Setting } from "@propertyhelper/resolve";
import { readersOf } from "@propertyhelper/secrets";
import { winnersOf } from "../problems/caveats.js";
import { type Draft, inSetting, unset } from "../problems/draft.js";
import { excerptOf } from "../problems/source.js";
import { expandersOf, namesIn } from "../workspace/expanders.js";
import type { Run } from "./run.js";

/** A text with more broken placeholders is not searched for sound ones. */
const MOST_BROKEN = 16;

/** Lists the placeholders of a run, and looks nothing up. Each comes as the problem that it would be if its name were unset. */
export class Placeholders {
  readonly #run: Run;
  readonly #declarations: readonly Setting[];
  readonly #helpers = new Map<Expander | undefined, PropertyHelper>();
  readonly #relativeNames: RelativeNames;
  #all: Draft[] | undefined;

  /** The `declarations` of example files give no values, but their placeholders can have typos too. */
  constructor(run: Run, declarations: readonly Setting[]) {
    this.#run = run;
    this.#declarations = declarations;
    this.#relativeNames = new RelativeNames(run.workspace.helper);
  }

  /** Those of the templates and of all the settings, the beaten ones too. A long template is not held for this. */
  get all(): Draft[] {
    this.#all ??= this.#list(() => true);
    return this.#all;
  }

  /** Those of the texts that may hold one which no expansion has read: a beaten value, or a default that was not needed. */
  get unread(): Draft[] {
    const { helper, settings, hidden, collector } = this.#run.workspace;
    const winners = winnersOf(settings).filter(({ name }) => !collector.usage.evaluated.has(name));
    const filled = new Set([...winners, ...hidden]);
    const expanders = expandersOf(helper) as Expander[];
    const mayNest = (text: string): boolean =>
      expanders.some(({ triggers = "", opener = triggers, extent }) => {
        const stretches = typeof extent === "object" ? text.split(extent.closer) : [text];
        return extent !== "word" && stretches.some((it) => hasTriggerAfter(opener, triggers, it));
      });
    return this.#all ?? this.#list((text, setting) => (setting && !filled.has(setting)) || mayNest(text));
  }

  /** The names that a relative placeholder in a setting tries in turn. */
  namesTried(error: Draft["error"], setting: Setting): string[] {
    const [written] = this.#in(error.reference ?? "", setting.syntax?.expander);
    return written ? this.#relativeNames.fullNames(written, setting) : [];
  }

  /** Whether a placeholder gives something though its name is unset. */
  hasDefault({ error: { property: name, reference = "" }, setting }: Draft): boolean {
    const helper = this.#helperWith(setting?.syntax?.expander);
    let isMissed = false;
    const hear = ({ property = "" }: { property?: string }): void => {
      isMissed ||= namesIn(helper, property)[0] === name;
    };
    try {
      helper.expand(reference, { onUnset: "keep", onMissing: hear, onError: hear });
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
    }
    return !isMissed;
  }

  /** What a placeholder gives while its name is unset. */
  defaultOf({ error: { reference = "" }, setting }: Draft): string {
    return this.#helperWith(setting?.syntax?.expander).expand(reference, { onError: () => {} });
  }

  /** Whether an unset placeholder without braces is dropped from inside a word, and looks like a piece of that word. */
  cutsText({ error: { reference = "", offset = 0 }, setting, template }: Draft): boolean {
    if (!/^\$\w+$/.test(reference)) return false;
    const { text, index } = template
      ? excerptOf(template, offset)
      : { text: String(setting?.value), index: offset };
    const before = text.charAt(index - 1);
    if (/^[\s=:/@,"'([{]?$/.test(before)) return false;
    const looksRandom = /[a-z]|\d[A-Z]/.test(reference);
    const isInSecret = !"-_.".includes(before) && this.#run.workspace.secrets.has(setting?.name ?? "");
    if (!looksRandom && !isInSecret) return false;
    return this.#helperWith(setting?.syntax?.expander).expand(`text${reference}`) === "text";
  }

  /** The texts after which a name follows: those that the syntax declares, and those that the project's files show. */
  get openers(): string[] {
    const declared = (expandersOf(this.#run.workspace.helper) as Expander[]).flatMap(
      ({ opener, triggers = "" }) => [
        opener ?? "",
        ...[...triggers].filter((it) => this.#in(`${it}NAME `)[0]?.property === "NAME"),
      ],
    );
    const written = this.all.map(
      ({ error: { property = "", reference = "" } }) => reference.split(property, 1)[0]?.trimEnd() ?? "",
    );
    return [...new Set([...declared, ...written])].filter((it) => it && it.length < 10);
  }

  #list(isWanted: (text: string, setting?: Setting) => boolean): Draft[] {
    const { workspace, templates } = this.#run;
    const setHere = new Set(workspace.settings.map(({ name }) => name));
    const inTemplates = templates.flatMap((filling) =>
      filling.parts
        .filter(({ text }) => isWanted(text))
        .flatMap(({ text, offsetOf }) =>
          this.#in(text).map((it) => filling.draft("error", unset(it), offsetOf(it.offset))),
        ),
    );
    const inSettings = [...workspace.settings, ...workspace.hidden, ...this.#declarations].flatMap(
      (setting) => {
        const { value, syntax, file } = setting;
        if (!file || typeof value !== "string" || syntax?.isLiteral || !isWanted(value, setting)) return [];
        return this.#in(value, syntax?.expander).map((found) => {
          // A relative name stands for the name that answers it.
          const tried = this.#relativeNames.fullNames(found, setting);
          const property = tried.find((it) => setHere.has(it)) ?? tried[0] ?? found.property;
          return inSetting("error", unset({ ...found, property }), setting);
        });
      },
    );
    return [...inTemplates, ...inSettings];
  }

  #in(text: string, expander?: Expander): Missing[] {
    const helper = this.#helperWith(expander);
    const named = ({ name, start, end, inner }: Placeholder): Missing[] => [
      ...(name ? namesIn(helper, name) : []).map((property) => ({
        property,
        offset: start,
        reference: text.slice(start, end),
      })),
      ...inner.flatMap(named),
    ];
    // A broken placeholder is a problem of its own. Each is blanked, so that it hides no other.
    let rest = text;
    for (let tries = 0; tries < MOST_BROKEN; tries++) {
      try {
        return helper.placeholders(rest).flatMap(named);
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        if (error.offset === undefined) break;
        rest = `${rest.slice(0, error.offset)} ${rest.slice(error.offset + 1)}`;
      }
    }
    return [];
  }

  /** A helper with the syntax alone: its expanders, and the evaluators that read names as expressions. */
  #helperWith(expander: Expander | undefined): PropertyHelper {
    const known = this.#helpers.get(expander);
    if (known) return known;
    const { helper } = this.#run.workspace;
    const delegates = [
      readersOf(helper.delegates),
      helper.delegates.filter((it) => "namesIn" in it),
      expander ?? [],
    ];
    const made = new PropertyHelper({ delegates, limits: helper.limits });
    this.#helpers.set(expander, made);
    return made;
  }
}

/** Whether a second placeholder may start inside a first. */
function hasTriggerAfter(opener: string, triggers: string, text: string): boolean {
  const start = text.indexOf(opener);
  return start >= 0 && (!triggers || [...triggers].some((it) => text.includes(it, start + opener.length)));
}
