import {
  type Expander,
  type Missing,
  type Placeholder,
  PropertyError,
  PropertyHelper,
} from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import { RelativeNames, type Setting } from "@propertyhelper/resolve";
import { type Finding, inSetting, unset } from "../findings/findings.js";
import { wholeText } from "../templates/template-file.js";
import { expandersOf } from "../workspace/expanders.js";
import type { Run } from "./run.js";

/** A placeholder where it is written, in the form that a finding about it has. */
export interface Mention extends Omit<Finding, "level"> {
  name: string;
  /** For a relative name, all that it tries in turn. */
  tried?: string[];
}

/** A text with more broken placeholders is not searched for sound ones. */
const MOST_BROKEN = 16;

/** Reads the placeholders of a run, and looks nothing up. */
export class Placeholders {
  readonly #run: Run;
  readonly #declarations: readonly Setting[];
  readonly #helpers = new Map<Expander | undefined, PropertyHelper>();
  #all: Mention[] | undefined;

  /** The `declarations` of example files give no values, but their placeholders can have slips too. */
  constructor(run: Run, declarations: readonly Setting[]) {
    this.#run = run;
    this.#declarations = declarations;
  }

  /** Those of the templates and of all the settings, the beaten ones too. A long template is not held for this. */
  get all(): Mention[] {
    const { workspace, templates } = this.#run;
    if (this.#all) return this.#all;
    const relativeNames = new RelativeNames(workspace.helper);
    const setHere = new Set(workspace.settings.map(({ name }) => name));
    /** A relative name is a mention of the name that answers it. */
    function mentionIn(setting: Setting, found: Missing): Mention {
      const tried = relativeNames.fullNames(found, setting);
      const name = tried.find((it) => setHere.has(it)) ?? tried[0] ?? found.property;
      return { name, tried, ...inSetting(unset({ ...found, property: name }), setting) };
    }
    this.#all = [
      ...templates.flatMap((it) => {
        const text = it.isLong ? "" : wholeText(it);
        const template = it.source ?? new SourceText(text);
        return this.#in(text).map((error) => ({
          name: error.property,
          error: { ...unset(error), file: it.file },
          template,
        }));
      }),
      ...[...workspace.settings, ...this.#declarations].flatMap((setting) => {
        const { value, syntax, file } = setting;
        const found =
          file && typeof value === "string" && !syntax?.isLiteral ? this.#in(value, syntax?.expander) : [];
        return found.map((it) => mentionIn(setting, it));
      }),
    ];
    return this.#all;
  }

  /** Whether a placeholder gives something though its name is unset. */
  hasDefault({ name, error: { reference = "" }, setting }: Mention): boolean {
    let isMissed = false;
    const hear = ({ property }: { property?: string }): void => {
      isMissed ||= property === name;
    };
    try {
      this.#helperWith(setting?.syntax?.expander).expand(reference, {
        onUnset: "keep",
        onMissing: hear,
        onError: hear,
      });
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
    }
    return !isMissed;
  }

  /** The texts after which a name follows: those that the syntax declares, and those that the project's files show. */
  get openers(): string[] {
    const helper = this.#helperWith(undefined);
    const declared = (expandersOf(helper) as Expander[]).flatMap(({ opener, triggers = "" }) => [
      opener ?? "",
      ...[...triggers].filter((it) => this.#in(`${it}NAME `)[0]?.property === "NAME"),
    ]);
    const written = this.all.map(
      ({ name, error: { reference = "" } }) => reference.split(name, 1)[0]?.trimEnd() ?? "",
    );
    return [...new Set([...declared, ...written])].filter((it) => it && it.length < 10);
  }

  #in(text: string, expander?: Expander): Missing[] {
    const named = ({ name, start, end, inner }: Placeholder): Missing[] => [
      ...(name ? [{ property: name, offset: start, reference: text.slice(start, end) }] : []),
      ...inner.flatMap(named),
    ];
    const helper = this.#helperWith(expander);
    // A broken placeholder has its own finding. Each is blanked, so that it hides no other.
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

  #helperWith(expander: Expander | undefined): PropertyHelper {
    const { helper } = this.#run.workspace;
    const known =
      this.#helpers.get(expander) ??
      new PropertyHelper({ delegates: [expandersOf(helper), expander ?? []], limits: helper.limits });
    this.#helpers.set(expander, known);
    return known;
  }
}
