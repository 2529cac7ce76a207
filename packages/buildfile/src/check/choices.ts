import type { TaskContext } from "../api/task.js";
import { descendants, type WrittenElement } from "../api/written-element.js";
import type { Site } from "./sites.js";

/** The conditions that look at nothing but their own attributes. */
const SELF_CONTAINED = /^(and|or|not|xor|equals|contains|istrue|isfalse)$/;

/** For each condition that can test a name without `<isset>`, the attribute's text that does. */
const TESTS = new Map([
  ["istrue", /^\$\{([^${}]*)\}$/],
  ["isfalse", /^\$\{([^${}]*)\}$/],
  ["equals", /^\$\$\{([^${}]*)\}$/],
]);

const isFixed = ({ name, namespace, attributes, gates }: WrittenElement): boolean =>
  SELF_CONTAINED.test(name) &&
  !namespace &&
  !gates.length &&
  ![...attributes.values()].some((value) => /[$@]/.test(value));

/** Whether a site is the `value` or the `else` of a `<condition>` that chooses the other in every run. */
export async function isNeverChosen({ element, attribute }: Site, context: TaskContext): Promise<boolean> {
  const [test] = element?.name === "condition" ? element.children : [];
  if (!test || (attribute !== "value" && attribute !== "else")) return false;
  if (![...descendants(test)].every(isFixed)) return false;
  const trial = context.fork();
  try {
    const expanded = await trial.expand(test, { quiet: true });
    return expanded !== undefined && (await trial.holds(expanded)) === (attribute === "else");
  } catch (error) {
    // A wrong condition is reported when its task runs.
    if (context.isFailure(error)) return false;
    throw error;
  }
}

/** The name that a condition expects to be unset at times: that of `<istrue value="${a}">`, or of `<equals arg2="$${a}">`. */
export function nameTestedBy(element: WrittenElement): string[] {
  const pattern = TESTS.get(element.name);
  return pattern ? [...element.attributes.values()].flatMap((text) => pattern.exec(text)?.[1] ?? []) : [];
}
