import { type Missing, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { explainer, formatExplanation } from "@propertyhelper/explain";
import { parsePropertyText } from "@propertyhelper/property-files";
import { type Setting, setAll } from "@propertyhelper/resolve";
import { SecretTracker } from "@propertyhelper/secrets";
import { CATALOG } from "./catalog.js";
import { type Mark, marksInData, marksInTemplate } from "./marks.js";
import { type Finding, type Problem, problemsOf } from "./problems.js";
import { chosen, type EditorField, fileNameOf, readerOf, type State } from "./state.js";

export interface Outcome {
  result: string;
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
  const findings: Finding[] = [];

  async function attempt<T>(field: EditorField, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      findings.push({ field, severity: "error", error });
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

  for (const id of chosen(state)) {
    const { create, options } = CATALOG[id];
    await attempt("template", () => helper.add(create(options?.(state))));
  }

  const { format, properties: text } = state;
  const onWarning = (error: PropertyError): void =>
    void findings.push({ field: "properties", severity: "warning", error });
  const entries = await attempt<readonly Setting[]>(
    "properties",
    () =>
      readerOf(state)
        ?.create()
        .parse?.({ path: fileNameOf(state), format, text }, onWarning) ??
      parsePropertyText(text, { format, limits: LIMITS, onWarning }),
  );
  const settings: Setting[] = (entries ?? []).map((entry) => ({ ...entry, file: fileNameOf(state) }));
  secrets.learn(settings);
  for (const { caveat, line } of settings)
    if (caveat) onWarning(new PropertyError("CAVEAT", caveat, { line }));
  await attempt("properties", () =>
    setAll(helper, settings, {
      // A problem is masked once its placeholder has been found in the editor.
      secrets: false,
      onError: (error, setting) =>
        findings.push({
          field: "properties",
          severity: "error",
          error: error.with({ line: setting.line, column: undefined }),
          setting,
        }),
      onMissing: (missing, setting) =>
        findings.push({
          field: "properties",
          severity: "warning",
          error: unset(missing).with({ line: setting.line }),
          setting,
        }),
    }),
  );

  const result = await attempt("template", () =>
    helper.expand(state.template, {
      onError: (error) => findings.push({ field: "template", severity: "error", error }),
      onMissing: (missing) =>
        findings.push({ field: "template", severity: "warning", error: unset(missing) }),
    }),
  );

  const names = helper.getPropertyNames();
  return {
    result: result ?? "",
    problems: problemsOf(findings, state, names, secrets),
    marks: {
      template: marksInTemplate(state.template, helper, secrets, explain),
      properties: marksInData(state.properties, settings, helper, explain),
    },
    names,
    explanation: state.explain && explain(state.explain),
  };
}

const unset = (missing: Missing): PropertyError =>
  new PropertyError("UNSET", "The property is unset.", missing);
