import type { PropertyError, PropertyHelper, UnsetPolicy } from "@propertyhelper/core";
import type { SetAllOptions } from "@propertyhelper/resolve";
import { type Draft, inSetting, unset } from "../problems/draft.js";
import { namesIn } from "./expanders.js";
import { UsageLog } from "./usage-log.js";

/** Gathers what is wrong with the input while it is expanded. Nothing is printed yet. */
export class Collector {
  drafts: Draft[] = [];
  readonly usage = new UsageLog();
  /** The policy to expand with, or `undefined` for the syntax's own. */
  readonly onUnset: UnsetPolicy | undefined;
  /** The level of an unset placeholder. It has none where a config has said what to put there. */
  readonly unsetLevel: Draft["level"] | undefined;
  readonly #helper: PropertyHelper;

  /** With `wantsAllUnset`, no config excuses an unset name. */
  constructor(helper: PropertyHelper, configured: UnsetPolicy | undefined, wantsAllUnset: boolean) {
    this.#helper = helper;
    const isExcused = !wantsAllUnset && (configured === "empty" || typeof configured === "function");
    this.onUnset = wantsAllUnset ? "keep" : configured;
    this.unsetLevel = isExcused ? undefined : configured === "throw" ? "error" : "warning";
  }

  /** The options that make `setAll` report here. */
  forSettings(): SetAllOptions {
    return {
      // A problem is masked when it is reported, after its placeholder has been found in its line.
      secrets: false,
      onUnset: this.onUnset,
      onWarning: (warning) => this.addWarning(warning),
      onError: (error, setting) => this.add(inSetting("error", error, setting)),
      onMissing: (missing, setting) => {
        if (this.unsetLevel) this.add(inSetting(this.unsetLevel, unset(missing), setting));
      },
    };
  }

  /** Notes a problem at a placeholder. An unset one is about its first name, as `${a | upper}` is about `a`. */
  add(draft: Draft): void {
    const { code, property } = draft.error;
    if (code === "UNSET" && property)
      draft.error = { ...draft.error, property: namesIn(this.#helper, property)[0] };
    this.drafts.push(draft);
  }

  /** A warning about one property waits until it is known whether the answer is built from that. */
  addWarning(warning: PropertyError): void {
    this.drafts.push({ level: "warning", error: { ...warning }, owner: warning.owner });
  }

  /** As text, a placeholder for a list or a map is unset. That is no problem in these properties, where the list has taken its place. */
  excuse(aliases: ReadonlySet<string>): void {
    this.drafts = this.drafts.filter(
      ({ error, owner = "" }) => error.code !== "UNSET" || !aliases.has(owner),
    );
  }
}
