import { type Delegate, type Expander, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { expandersOf } from "../workspace/expanders.js";

/** Learns what a syntax has by trying it, on a helper of its own that has no properties and asks no store. */
export class SyntaxProbe {
  readonly #helper: PropertyHelper;

  /** `expander` is the one that a file's format adds. */
  constructor(helper: PropertyHelper, expander?: Expander) {
    const isHarmless = (it: Delegate): boolean => "evaluate" in it && Boolean(it.sync && it.pure);
    const delegates = [helper.delegates.filter(isHarmless), expandersOf(helper), expander ?? []];
    this.#helper = new PropertyHelper({ delegates, limits: helper.limits });
  }

  /** Whether `:-` gives a default in a placeholder of the same form. */
  hasDefaults(placeholder: string, name: string): boolean {
    const sample = placeholder.replace(name, "UNSET_NAME:-default");
    return this.#attempt((helper) => helper.expand(sample)) === "default";
  }

  /** Whether a placeholder stands for a name that it does not spell out, and that no inner placeholder has built. */
  isRelative(placeholder: string, name: string): boolean {
    const [read] = this.#attempt((helper) => helper.placeholders(placeholder)) ?? [];
    if (read?.name === undefined || read.inner.length) return false;
    // An escape in a name does not make it another one.
    return read.name !== name || !placeholder.replaceAll("\\", "").includes(name.replaceAll("\\", ""));
  }

  #attempt<T>(run: (helper: PropertyHelper) => T): T | undefined {
    try {
      return run(this.#helper);
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      return undefined;
    }
  }
}
