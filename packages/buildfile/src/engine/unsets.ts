import {
  type PropertyEvaluator,
  type PropertyListener,
  type PropertySetter,
  UNSET,
} from "@propertyhelper/core";
import { isUserKind } from "../certainty/ledger.js";

/** Holds the properties that a task has made unset again, as a helper's own table never forgets one. */
export function unsets(): PropertyEvaluator &
  PropertySetter &
  PropertyListener & { unset(name: string): void } {
  const values = new Map<string, unknown>();
  const set = (name: string, value: unknown): boolean => values.has(name) && Boolean(values.set(name, value));
  return {
    name: "unsets",
    pure: true,
    evaluate: (name) => values.get(name),
    set,
    setNew: (name, value) => (values.get(name) === UNSET ? set(name, value) : values.has(name)),
    onSet({ name, kind }) {
      if (isUserKind(kind)) values.delete(name);
    },
    unset: (name) => void values.set(name, UNSET),
  };
}
