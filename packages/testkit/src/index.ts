import { type DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { checkEvaluator, namesFor } from "./evaluator.js";
import { checkExpander } from "./expander.js";
import { checkStore } from "./store.js";

/** Samples of what the delegate is for. Without them only the general rules are checked. */
export interface CheckOptions {
  /** Texts that each hold a placeholder in the expander's syntax. */
  texts?: readonly string[];
  /** Names that the evaluator answers, or that the setter takes. In a list, each goes to the evaluator with its prefix. */
  names?: readonly string[];
  /** Properties that the evaluator needs in order to answer. */
  properties?: Readonly<Record<string, unknown>>;
  /** References that the evaluator needs in order to answer. */
  references?: Readonly<Record<string, unknown>>;
}

/**
 * Checks a delegate, or a list of them, against the contract, and throws a `PropertyError` that lists every breach.
 * It calls the delegate and writes to a store, so give it a spare one. For an async evaluator, await it.
 */
export function checkDelegate(delegate: DelegateList, options: CheckOptions = {}): void | Promise<void> {
  const { texts = [], names = [], properties, references } = options;
  const problems = new Set<string>();
  const waiting: Promise<unknown>[] = [];

  const { delegates } = new PropertyHelper({ delegates: delegate });

  for (const it of delegates) {
    const helper = new PropertyHelper({ properties, references }).add(delegates);
    const report = (problem: string): void => void problems.add(`${it.name}: ${problem.replace(/\.$/, "")}.`);
    if ("parsePropertyName" in it || "readPlaceholder" in it) checkExpander(it, texts, report);
    if ("set" in it || "getPropertyNames" in it) checkStore(it, names, helper, report);
    if ("evaluate" in it) waiting.push(...checkEvaluator(it, namesFor(it, delegates, names), helper, report));
  }

  const conclude = (): void => {
    if (problems.size)
      throw new PropertyError("DELEGATE", ["The contract is broken.", ...problems].join("\n- "));
  };
  conclude();
  return waiting.length ? Promise.all(waiting).then(conclude) : undefined;
}
