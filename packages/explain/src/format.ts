import type { Explanation, Source } from "./explainer.js";

/** An explanation as indented lines for a person. `showPath` can shorten the paths of files. */
export function formatExplanation(
  explanation: Explanation,
  showPath = (file: string): string => file,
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

  return lines(explanation, "").join("\n");
}

const quote = (value: unknown): string => JSON.stringify(String(value));
