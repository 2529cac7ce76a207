import { once, PropertyError, type PropertyEvaluator, type PropertyHelper } from "@propertyhelper/core";
import type { SourceContext } from "@propertyhelper/resolve";
import { MASK, Secrets } from "@propertyhelper/secrets";
import type { Layers, Match } from "./layers.js";
import { exactForm } from "./names.js";
import { storedName } from "./settings.js";

/** Spring's expander would fill a text again, but leaves an object alone. */
const finished = (value: unknown): unknown =>
  typeof value === "string" && value.includes("${") ? { toString: () => value, toJSON: () => value } : value;

/** Answers the names that no setting is stored under: other spellings of one that is, replaced items, and `random.*`. */
export function otherNames(): {
  evaluator: PropertyEvaluator;
  show(layers: Layers, context: SourceContext): void;
} {
  let shown: { layers: Layers; context: SourceContext } | undefined;
  const warned = new Set<string>();
  const expanding = new Set<string>();

  function warn(name: string, reason: string, { file, line }: { file?: string; line?: number } = {}): void {
    once(() => {
      if (warned.has(exactForm(name))) return;
      warned.add(exactForm(name));
      shown?.context.onWarning(new PropertyError("CAVEAT", reason, { file, line, owner: name }));
    });
  }

  function expandValue(name: string, text: string, helper: PropertyHelper): unknown {
    if (expanding.has(name))
      throw new PropertyError(
        "CIRCULAR",
        `The definition is circular (${[...expanding, name].join(" -> ")}).`,
      );
    expanding.add(name);
    try {
      return finished(helper.expand(text));
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      const masked = new Secrets(shown?.context.secrets).maskError(error, { text, owner: name });
      if (error.code !== "UNSET") throw masked;
      const unset = masked.property === MASK ? "a name in a secret" : `\${${masked.property}}`;
      const reason = `The value of "${name}" uses ${unset}, which is unset; set that, or give it a default.`;
      throw new PropertyError("UNSET", reason);
    } finally {
      expanding.delete(name);
    }
  }

  function evaluate(name: string, helper: PropertyHelper): unknown {
    if (!shown) return undefined;
    const { layers, context } = shown;
    const storedNameOf = ({ setting }: Match): string =>
      storedName(layers.exact.get(exactForm(setting.name)) ?? []);
    const same = layers.exact.get(exactForm(name));
    if (same)
      return storedName(same) === name ? undefined : finished(helper.getProperty(storedName(same), true));

    const match = layers.find(name);
    const variable = match?.layer.isAboveEnvironment ? undefined : context.environment?.get(name);
    if (variable !== undefined)
      return variable.includes("${") ? expandValue(name, variable, helper) : undefined;
    if (match) return finished(helper.getProperty(storedNameOf(match), true));

    if (name.startsWith("random.")) {
      warn(
        name,
        `\${${name}} stays as written, as Spring draws a new value each time; to choose one, add -D${name}=VALUE.`,
      );
      return finished(`\${${name}}`);
    }
    const item = layers.replaced?.find(name)?.setting;
    if (!item) return undefined;
    const reason = `A placeholder for "${name}" gets this value, but for @ConfigurationProperties a stronger list replaces it; set it in that list, or do not use it.`;
    warn(name, reason, item);
    return expandValue(name, String(item.value), helper);
  }

  return {
    evaluator: { name: "spring names", overridable: true, pure: true, sync: true, evaluate },
    show(layers, context) {
      shown = { layers, context };
    },
  };
}
