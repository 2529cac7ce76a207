import { PropertyError, type PropertyHelper, toBoolean } from "@propertyhelper/core";
import { matches } from "./matches.js";
import { isOs } from "./os.js";

/** A test on attributes, whose names are in lower case. */
export type Condition = (attributes: Readonly<Record<string, string>>, helper: PropertyHelper) => boolean;

/** Options of Ant's conditions. */
export interface ConditionOptions {
  /** Lets `matches` take look-around and back-references, whose time has no bound. For trusted text only. */
  backtracking?: boolean;
  /** @internal Hears what `matches` costs, in characters. With it, that may backtrack where it is sure to end soon. */
  spend?: (characters: number) => void;
}

/** Ant's conditions by name: equals, contains, matches, istrue, isfalse, isset, isreference and os. */
export function antConditions(options: ConditionOptions = {}): Record<string, Condition> {
  return Object.fromEntries([
    define("equals", ["arg1", "arg2"], ["casesensitive", "trim", "forcestring"], (it) => {
      const [first, second] = [it.arg1, it.arg2].map((text) =>
        fold(toBoolean(it.trim) ? text.trim() : text, it),
      );
      return first === second;
    }),
    define("contains", ["string", "substring"], ["casesensitive"], (it) =>
      fold(it.string, it).includes(fold(it.substring, it)),
    ),
    define("matches", ["string", "pattern"], ["casesensitive", "multiline", "singleline"], (it) => {
      const flags = [ignoresCase(it) && "i", toBoolean(it.multiline) && "m", toBoolean(it.singleline) && "s"];
      return matches(it.string, it.pattern, flags.filter(Boolean).join(""), options);
    }),
    define("istrue", ["value"], [], (it) => toBoolean(it.value) === true),
    define("isfalse", ["value"], [], (it) => toBoolean(it.value) !== true),
    define("isset", ["property"], [], (it, helper) => helper.getProperty(it.property) !== undefined),
    define("isreference", ["refid"], [], (it, helper) => helper.getReference(it.refid) !== undefined),
    define("os", [], ["family", "name", "arch", "version"], isOs),
  ]);
}

const ignoresCase = ({ casesensitive = "true" }: { casesensitive?: string }): boolean =>
  !toBoolean(casesensitive);

const fold = (text: string, attributes: { casesensitive?: string }): string =>
  ignoresCase(attributes) ? text.toLowerCase() : text;

/** Wraps a test in the check of its attributes. */
function define<Required extends string, Optional extends string>(
  name: string,
  required: Required[],
  optional: Optional[],
  test: (
    attributes: Record<Required, string> & Partial<Record<Optional, string>>,
    helper: PropertyHelper,
  ) => boolean,
): [string, Condition] {
  const known: string[] = [...required, ...optional];
  const condition: Condition = (attributes, helper) => {
    // A stray name may be part of a value that held a comma, so the message does not repeat it.
    if (Object.keys(attributes).some((attribute) => !known.includes(attribute))) {
      throw new PropertyError(
        "SYNTAX",
        `The condition ${name} takes only the attributes ${known.join(", ")}.`,
      );
    }
    const missing = required.find((attribute) => attributes[attribute] === undefined);
    if (missing) throw new PropertyError("SYNTAX", `The condition ${name} needs the attribute ${missing}.`);
    return test(attributes as Parameters<typeof test>[0], helper);
  };
  return [name, condition];
}
