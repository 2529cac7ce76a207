import type { PropertyError, UnsetPolicy } from "@propertyhelper/core";
import type { SetAllOptions } from "@propertyhelper/resolve";
import { type Finding, inSetting, unset } from "../findings/findings.js";
import type { Strictness } from "../findings/verdict.js";
import { UsageLog } from "./usage-log.js";

/** Gathers what is wrong with the input while it is expanded. Nothing is judged or printed yet. */
export class Collector {
  readonly findings: Finding[] = [];
  readonly usage = new UsageLog();
  /** The policy to expand with, or `undefined` for the syntax's own. */
  readonly onUnset: UnsetPolicy | undefined;
  /** Whether an unset placeholder is worth a word. It is not where a config has said what to put there. */
  readonly mindsUnset: boolean;
  readonly #configured: UnsetPolicy | undefined;

  constructor(configured: UnsetPolicy | undefined, strictness: Strictness) {
    this.#configured = configured;
    this.onUnset = strictness === "lenient" ? configured : "keep";
    this.mindsUnset =
      strictness !== "lenient" || !(configured === "empty" || typeof configured === "function");
  }

  /** The options that make `setAll` report here. */
  forSettings(): SetAllOptions {
    return {
      // A finding is masked when it is reported, after its placeholder has been found in its line.
      secrets: false,
      onUnset: this.onUnset,
      onWarning: (warning) => this.addCaveat(warning),
      onError: (error, setting) => this.findings.push({ level: "error", ...inSetting(error, setting) }),
      onMissing: (missing, setting) => {
        if (this.mindsUnset) this.addUnset(inSetting(unset(missing), setting));
      },
    };
  }

  /** A warning about one property waits until it is known whether the answer is built from that. */
  addCaveat(warning: PropertyError): void {
    this.findings.push({ level: "hint", error: { ...warning }, owner: warning.owner });
  }

  addUnset(finding: Omit<Finding, "level">): void {
    this.findings.push({ ...finding, level: this.#configured === "throw" ? "error" : "suspect" });
  }
}
