import type { Origin, PropertyHelper, ScopeRequest } from "@propertyhelper/core";
import type { Uncertainty } from "../api/place.js";
import { Reference } from "../api/reference.js";
import type { Force } from "../api/task.js";
import type { DoubtedOrigin } from "../certainty/ledger.js";
import { helperWith, inScope } from "./in-scope.js";
import type { Step } from "./step.js";

/** The id under which a step's helper has the step. No build file can hold its first character. */
const STEP = "\0step";

type Setter = "setNewProperty" | "setProperty" | "setUserProperty" | "setInheritedProperty";

/** The step that a helper, or an evaluator's `helper` argument, belongs to. */
export const stepOf = (helper: PropertyHelper): Step | undefined =>
  helper.getReference(STEP) as Step | undefined;

/**
 * The project's helper as one step sees it: what it reads gives the step its doubts, and what it sets takes them.
 * With `isLoading`, each set takes the doubts of its own `uses` in place of those of all that was read.
 */
export function stepHelper(step: Step, isLoading = false): PropertyHelper {
  const { helper: base, ledger, references } = step.project;
  const { element, hypothesis } = step.situation;
  const rebound = (value: unknown): unknown =>
    value instanceof Reference ? new Reference(value.type, step.context) : value;

  function doubtOfUses(name: string, origin: Origin | undefined): Uncertainty | undefined {
    const use = isLoading
      ? origin?.uses?.find((it) => it.name !== name && ledger.doubtOf(it.name))
      : undefined;
    return use && ledger.doubtOf(use.name);
  }

  function setter(method: Setter, force: Force) {
    return (name: string, value: unknown, given?: Origin): boolean => {
      const doubt = step.doubt ?? doubtOfUses(name, given);
      if (!hypothesis) {
        const { file, line } = element;
        const origin: DoubtedOrigin = {
          ...(given ?? { file, line, label: `<${element.name.toLowerCase()}>`, uses: step.lookups }),
          doubt,
        };
        return base[method](name, value, origin) !== false;
      }
      if (value != null && doubt) ledger.mark(name, doubt, force);
      if (
        value != null &&
        (force !== "none" || (hypothesis.properties.get(name) ?? base.getProperty(name)) === undefined)
      )
        hypothesis.properties.set(name, value);
      return true;
    };
  }

  function lookup({ name, ask, isGuess }: ScopeRequest): unknown {
    const value = ask(name);
    if (!isLoading && !isGuess) {
      step.lookups.push({ name, value });
      step.suspect(ledger.doubtOf(name));
    }
    return rebound(hypothesis?.properties.get(name) ?? value);
  }

  const view = helperWith(base, {
    getReference(id: string): unknown {
      if (id === STEP) return step;
      // A skipped task that could set any property could add any reference too.
      const anything = (): Uncertainty | undefined =>
        ledger.wildcards.find(({ prefix, suffix }) => !prefix && !suffix)?.cause;
      step.suspect(references.has(id) ? references.get(id) : anything());
      return rebound(hypothesis?.references.get(id) ?? base.getReference(id));
    },
    addReference(id: string, value: unknown): void {
      references.set(id, step.doubt);
      if (hypothesis) hypothesis.references.set(id, value);
      else base.addReference(id, value);
    },
    setNewProperty: setter("setNewProperty", "none"),
    setProperty: setter("setProperty", "overwrite"),
    setUserProperty: setter("setUserProperty", "user"),
    setInheritedProperty: setter("setInheritedProperty", "user"),
  });
  return inScope(view, lookup);
}
