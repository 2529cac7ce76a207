import type { Analysis } from "@propertyhelper/project";
import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver/node.js";
import { rangeOf } from "./ranges.js";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

/** Keeps an editor's diagnostics in step with the analyses. */
export class Diagnostics {
  readonly #publish: (path: string, diagnostics: Diagnostic[]) => void;
  /** What each file shows now, as JSON. */
  #shown = new Map<string, string>();

  constructor(publish: (path: string, diagnostics: Diagnostic[]) => void) {
    this.#publish = publish;
  }

  /** Publishes for the files whose problems have changed, and for those that were `edited`, whose marks may have moved. */
  show(analyses: readonly Analysis[], edited: readonly string[]): void {
    const byFile = new Map<string, Map<string, Diagnostic>>();
    for (const { file = "", level, code, message, ...place } of analyses.flatMap(
      ({ problems }) => problems,
    )) {
      const diagnostic = {
        range: rangeOf(place),
        severity: SEVERITIES[level],
        code,
        source: "propertyhelper",
        message,
      };
      byFile.set(file, (byFile.get(file) ?? new Map()).set(JSON.stringify(diagnostic), diagnostic));
    }
    const shown = new Map(
      Array.from(byFile, ([file, diagnostics]) => [file, [...diagnostics.keys()].join()]),
    );
    for (const file of new Set([...edited, ...shown.keys(), ...this.#shown.keys()])) {
      const isDue = edited.includes(file) || shown.get(file) !== this.#shown.get(file);
      if (file && isDue) this.#publish(file, [...(byFile.get(file)?.values() ?? [])]);
    }
    this.#shown = shown;
  }
}
