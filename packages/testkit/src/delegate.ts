import { type Delegate, type DelegateList, PropertyHelper } from "@propertyhelper/core";
import { checkEvaluator, namesFor } from "./evaluator.js";
import { checkExpander, checkFinds, isExpander } from "./expander.js";
import { Breaches } from "./report.js";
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
  const breaches = new Breaches();
  const { delegates } = new PropertyHelper({ delegates: delegate });
  for (const expander of checkRoles(delegates, options, breaches))
    checkFinds(expander, options.texts ?? [], breaches.of(expander.name));
  return breaches.conclude();
}

/** Checks each delegate in each of its roles. It gives the expanders that have passed. */
export function checkRoles(
  delegates: readonly Delegate[],
  { texts = [], names = [], properties, references }: CheckOptions,
  breaches: Breaches,
): Delegate[] {
  const sound: Delegate[] = [];
  for (const it of delegates) {
    const helper = new PropertyHelper({ properties, references }).add(delegates);
    const report = breaches.of(it.name);
    if (isExpander(it) && checkExpander(it, texts, report)) sound.push(it);
    if ("set" in it || "getPropertyNames" in it) checkStore(it, names, helper, report);
    if ("evaluate" in it)
      breaches.waitFor(...checkEvaluator(it, namesFor(it, delegates, names), helper, report));
  }
  return sound;
}
