import { checkHasText } from "@propertyhelper/core";
import { MASK, SecretTracker } from "@propertyhelper/secrets";
import type { Explanation } from "./explainer.js";

/** For each explanation that an explainer gave, what that knows of secrets. */
export const trackers = new WeakMap<Explanation, SecretTracker>();

/** What to show of a value. A function's source is not shown, also where a list holds it. */
export function withoutCode(value: unknown): unknown {
  try {
    checkHasText(value);
    return value;
  } catch {
    return Array.isArray(value) ? "(a list with a function)" : "(a function)";
  }
}

/** A copy of an explanation for people, in which each value is a text with its secret parts masked. */
export function maskExplanation(
  explanation: Explanation,
  secrets = trackers.get(explanation) ?? new SecretTracker(),
): Explanation {
  /** Whether a text is in the masked part of a value. */
  const hides = ({ name, value }: Explanation, text: string): boolean =>
    String(value ?? "").includes(text) && !secrets.maskValue(name, value).includes(text);

  /** With `isInSecret`, the value went into a secret, and would give that away. */
  function mask(node: Explanation, name: string, isInSecret: boolean): Explanation {
    const { builtFrom, lost } = node;
    const value = withoutCode(node.value);
    const whole = String(value ?? "");
    const shown = whole && (isInSecret ? MASK : secrets.maskValue(node.name, value, builtFrom));
    const isSecret = isInSecret || secrets.has(node.name);
    const written = builtFrom.length ? secrets.templateOf(node.name, value) : undefined;
    const shownWritten = written && secrets.maskWritten(written, node.name);

    function maskPart(part: Explanation): Explanation {
      const partName = secrets.maskName(part.name, written);
      if (part.value === undefined) {
        // It may be a piece of a password that reads as a name.
        const isPiece = written?.includes(part.name)
          ? !shownWritten?.includes(partName)
          : (isSecret && !written) || builtFrom.some((it) => hides(it, part.name));
        return mask(part, isPiece ? MASK : partName, isSecret);
      }
      const own = secrets.maskValue(part.name, part.value);
      const isCovered = shown !== whole && whole.includes(String(part.value)) && !shown.includes(own);
      return mask(part, partName, isSecret || isCovered);
    }

    const maskLost = (text: string): string =>
      text && (isSecret || shown === MASK ? MASK : secrets.maskWritten(text, node.name));
    return {
      ...node,
      name,
      value: value === undefined ? undefined : shown,
      builtFrom: builtFrom.map(maskPart),
      lost: lost.map((it) => ({ ...it, value: maskLost(String(withoutCode(it.value))) })),
    };
  }

  return secrets.reveals
    ? explanation
    : mask(explanation, secrets.maskName(explanation.name, explanation.name), false);
}
