import { once, PropertyError, type PropertyEvaluator, type PropertyHelper } from "@propertyhelper/core";
import type { Setting, SourceContext } from "@propertyhelper/resolve";
import { MASK, Secrets } from "@propertyhelper/secrets";
import type { Layers, Match } from "./layers.js";
import { exactForm } from "./names.js";
import { isSetAtStart } from "./run-time.js";
import { storedName } from "./settings.js";

const NAME = "spring names";

/** Spring's expander would fill a text again, but leaves an object alone. */
const finished = (value: unknown): unknown =>
  typeof value === "string" && value.includes("${") ? { toString: () => value, toJSON: () => value } : value;

/** Answers the names that no setting is stored under: other spellings of one that is, replaced items, and those of run time. */
export function otherNames(): {
  evaluator: PropertyEvaluator;
  show(layers: Layers, context: SourceContext): void;
} {
  let shown: { layers: Layers; context: SourceContext } | undefined;
  const warned = new Set<string>();
  const expanding = new Set<string>();

  function warn(name: string, reason: string, places: readonly Partial<Setting>[] = [{}]): void {
    once(() => {
      if (warned.has(exactForm(name))) return;
      warned.add(exactForm(name));
      for (const { file, line } of places)
        shown?.context.onWarning(new PropertyError("CAVEAT", reason, { file, line, owner: name }));
    });
  }

  /** Answers with the placeholder itself, so that the name is not unset and its default is not taken. */
  function leaveOpen(name: string, why: string): unknown {
    if (shown && !shown.context.faultsOnly) {
      const reason = `\${${name}} stays as written, as ${why}; to choose a value, add -D${name}=VALUE.`;
      // An evaluator is not told whose value it fills.
      warn(name, reason, shown.layers.usersOf(name));
    }
    return finished(`\${${name}}`);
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
      if (error.code !== "UNSET" || error.delegate === NAME) throw masked;
      const unset = masked.property === MASK ? "a name in a secret" : `\${${masked.property}}`;
      const reason = `The value of "${name}" uses ${unset}, which is unset; set that, or give it a default.`;
      throw new PropertyError("UNSET", reason, { delegate: NAME });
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
    if (!match && isSetAtStart(name)) return leaveOpen(name, "only the running application knows it");
    const variable = match?.layer.isAboveEnvironment ? undefined : context.environment?.get(name);
    if (variable !== undefined)
      return variable.includes("${") ? expandValue(name, variable, helper) : undefined;
    if (match) return finished(helper.getProperty(storedNameOf(match), true));

    if (name.startsWith("random.")) return leaveOpen(name, "Spring draws a new value each time");
    const item = layers.replaced?.find(name)?.setting;
    if (!item) return undefined;
    const reason = `A placeholder for "${name}" gets this value, but for @ConfigurationProperties a stronger list replaces it; set it in that list, or do not use it.`;
    warn(name, reason, [item]);
    return expandValue(name, String(item.value), helper);
  }

  return {
    evaluator: { name: NAME, overridable: true, pure: true, sync: true, evaluate },
    show(layers, context) {
      shown = { layers, context };
    },
  };
}
