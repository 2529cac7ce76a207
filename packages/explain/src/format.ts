import type { SecretTracker } from "@propertyhelper/secrets";
import type { Explanation, Source } from "./explainer.js";
import { maskExplanation, withoutCode } from "./mask.js";

/**
 * An explanation as indented lines for a person, with its secrets masked and its control characters escaped.
 * `showPath` can shorten the paths of files. `secrets` is a tracker of your own, with more names or with masking off.
 */
export function formatExplanation(
  explanation: Explanation,
  showPath = (file: string): string => file,
  secrets?: SecretTracker,
): string {
  function place({ file, line, label, delegate }: Source): string {
    const written = file && [showPath(file), line].filter(Boolean).join(":");
    if (written) return label ? `${written} (${label})` : written;
    return label ?? (delegate ? `the delegate "${delegate}"` : "the program");
  }

  function lines({ name, value, source, builtFrom, lost, elided }: Explanation, indent: string): string[] {
    const from = source ? `  from ${place(source)}` : "";
    return [
      `${indent}${name} ${value === undefined ? "is unset" : `= ${quote(value)}`}${from}${elided ? " …" : ""}`,
      ...lost.map(
        (it) => `${indent}  lost: ${quote(it.value)} from ${place(it.source)}, to ${place(it.lostTo)}`,
      ),
      ...(builtFrom.length ? [`${indent}  built from:`] : []),
      ...builtFrom.flatMap((part) => lines(part, `${indent}    `)),
    ];
  }

  return lines(maskExplanation(explanation, secrets), "").map(withoutControls).join("\n");
}

/** What a terminal or a log acts on: the C0 and C1 controls, Unicode's line ends, and what turns the direction of text. */
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

const withoutControls = (line: string): string =>
  line.replace(CONTROLS, (it) =>
    it < " " ? JSON.stringify(it).slice(1, -1) : `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const quote = (value: unknown): string => JSON.stringify(String(withoutCode(value)));
