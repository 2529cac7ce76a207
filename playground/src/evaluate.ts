import { type Missing, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { explainer, formatExplanation } from "@propertyhelper/explain";
import { parsePropertyText } from "@propertyhelper/property-files";
import { type Setting, setAll } from "@propertyhelper/resolve";
import { SecretTracker } from "@propertyhelper/secrets";
import { CATALOG } from "./catalog.js";
import { type Mark, marksInData, marksInTemplate } from "./marks.js";
import { noteOn } from "./note.js";
import { type Draft, type Problem, problemsOf } from "./problems.js";
import { type EditorField, fileNameOf, madeSingly, parserOf, type State, syntaxOf } from "./state.js";

export interface Outcome {
  result: string;
  /** What else one must know to understand the result. */
  note: string;
  problems: Problem[];
  marks: Record<EditorField, Mark[]>;
  names: string[];
  explanation: string;
}

/** A shared address must not be able to freeze the page. */
const LIMITS = { characters: 1_000_000 };

/** Runs a case through the real packages. */
export async function evaluate(state: State): Promise<Outcome> {
  const why = explainer();
  const helper = new PropertyHelper({ delegates: why, onUnset: state.onUnset || undefined, limits: LIMITS });
  const secrets = new SecretTracker().watch(helper);
  const drafts: Draft[] = [];

  async function attempt<T>(field: EditorField, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      drafts.push({ field, severity: "error", error });
      return undefined;
    }
  }

  function explain(name: string): string {
    try {
      return formatExplanation(why.explain(helper, name), undefined, secrets);
    } catch (error) {
      return secrets.maskError(error as PropertyError).message;
    }
  }

  const syntax = syntaxOf(state);
  helper.add(syntax?.delegates ?? []);
  for (const id of madeSingly(state)) {
    const { create, options } = CATALOG[id];
    await attempt("template", () => helper.add(create(options?.(state))));
  }

  const { format, properties: text } = state;
  const file = fileNameOf(state);
  const onWarning = (error: PropertyError, setting?: Setting): void =>
    void drafts.push({ field: "properties", severity: "warning", error, setting });
  const entries = await attempt<readonly Setting[]>(
    "properties",
    () =>
      parserOf(state)?.({ path: file, format, text }, onWarning) ??
      parsePropertyText(text, { format, limits: LIMITS, places: true, onWarning }),
  );
  const settings: Setting[] = (entries ?? []).map((entry) => ({ ...entry, file }));
  secrets.learn(settings);
  await attempt("properties", () =>
    setAll(helper, settings, {
      // A problem is masked once its placeholder has been found in the editor.
      secrets: false,
      onError: (error, setting) => drafts.push({ field: "properties", severity: "error", error, setting }),
      onMissing: (missing, setting) => onWarning(unset(missing), setting),
      onWarning,
    }),
  );

  const warn = (error: PropertyError): void =>
    void drafts.push({ field: "template", severity: "warning", error });
  const result = await attempt("template", () =>
    helper.expand(state.template, {
      onError: (error) => drafts.push({ field: "template", severity: "error", error }),
      onMissing: (missing) => warn(unset(missing)),
    }),
  );

  const names = new Set(helper.getPropertyNames());
  const caveatsIn = (text: string): PropertyError[] =>
    (syntax?.caveatsIn?.(text, (name) => names.has(name)) ?? []).map(
      ({ reason, ...place }) => new PropertyError("CAVEAT", reason, place),
    );
  for (const caveat of caveatsIn(state.template)) warn(caveat);
  for (const setting of settings) {
    // A format may bring another expander than the syntax has, as `.env` does.
    const { isLiteral, expander } = setting.syntax ?? {};
    const isOfSyntax = !expander || helper.delegates.some(({ name }) => name === expander.name);
    if (isOfSyntax && !isLiteral) for (const it of caveatsIn(String(setting.value))) onWarning(it, setting);
  }

  const inTemplate = marksInTemplate(state.template, helper, secrets, explain);
  return {
    result: result ?? "",
    note: noteOn(state, inTemplate),
    problems: problemsOf(drafts, state, helper, secrets),
    marks: { template: inTemplate, properties: marksInData(state.properties, settings, helper, explain) },
    names: [...names],
    explanation: state.explain && explain(state.explain),
  };
}

/** What to show in place of an outcome. A format's parser is fetched when it is first needed, which can fail. */
export function failed(error: unknown): Outcome {
  const message = `This case cannot be worked out; check your connection, and reload the page, which keeps your texts. (${error})`;
  return {
    result: "",
    note: "",
    problems: [{ field: "properties", severity: "error", message, from: 0, to: 0 }],
    marks: { template: [], properties: [] },
    names: [],
    explanation: "",
  };
}

const unset = (missing: Missing): PropertyError =>
  new PropertyError("UNSET", "The property is unset.", missing);
