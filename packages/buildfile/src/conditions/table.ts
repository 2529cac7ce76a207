import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { antConditions, type Condition } from "@propertyhelper/evaluator-conditions";
import { systemProperties } from "@propertyhelper/system-properties";
import { countOf, lengthOf } from "../ant/measures.js";
import { ANT_RELEASE, featureVersion } from "../ant/versions.js";
import { fail, type Uncertainty } from "../api/place.js";
import { Reference } from "../api/reference.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { available, filesmatch, resourcecontains, resourceexists } from "./files.js";
import { uptodate } from "./uptodate.js";
import { type ElementCondition, undecidable, type Verdict } from "./verdict.js";

/** Ant's conditions that need Java, a network or a program. */
const NOT_EVALUATED =
  "checksum hasfreespace hasmethod http isfailure isfileselected islastmodified isreachable issigned parsersupports resourcesmatch scriptcondition socket typefound";

const COMPARISONS = new Map<RegExp, (difference: number) => boolean>([
  [/^(equal|eq)$/, (difference) => difference === 0],
  [/^(greater|gt|more)$/, (difference) => difference > 0],
  [/^(less|lt)$/, (difference) => difference < 0],
  [/^ne$/, (difference) => difference !== 0],
  [/^ge$/, (difference) => difference >= 0],
  [/^le$/, (difference) => difference <= 0],
]);

/** The conditions of a build: ours, those of `evaluator-conditions`, and the user's. */
export function conditionTable(own: Readonly<Record<string, Condition>> = {}): {
  conditionNames: string[];
  decide(condition: TaskElement, context: TaskContext): boolean;
} {
  const plain = new Map(Object.entries({ ...antConditions(), ...own }));
  const table = new Map<string, ElementCondition>(
    Object.entries({
      and: (element, context) => combine(element, context, false),
      or: (element, context) => combine(element, context, true),
      not(element, context) {
        if (element.children.length !== 1) fail(element, "This <not> needs exactly one condition inside.");
        const verdict = judge(element.children[0] as TaskElement, context);
        return typeof verdict === "boolean" ? !verdict : verdict;
      },
      xor(element, context) {
        const verdicts = element.children.map((child) => judge(child, context));
        return verdicts.find((it) => typeof it !== "boolean") ?? verdicts.filter(Boolean).length % 2 === 1;
      },
      antversion: (element) => isVersion(ANT_RELEASE, element),
      javaversion(element, { helper }) {
        const version = helper.getProperty("java.version")?.toString();
        return version === undefined ? undecidable(element) : isVersion(featureVersion(version), element);
      },
      length: (element, context) => compare(lengthOf(element, context), element, "length"),
      resourcecount: (element, context) => compare(countOf(element, context), element, "count"),
      available,
      filesmatch,
      resourcecontains,
      resourceexists,
      uptodate,
    } satisfies Record<string, ElementCondition>),
  );

  function judge(element: TaskElement, context: TaskContext): Verdict {
    const isPattern = element.kind === "matches" && !own.matches;
    const condition = isPattern
      ? antConditions({ spend: (characters) => context.spend(characters) }).matches
      : plain.get(element.kind);
    return condition
      ? judgePlain(condition, element, context)
      : (table.get(element.kind) ?? undecidable)(element, context);
  }

  /** One `decisive` child settles it, even beside one that cannot be decided. */
  function combine(element: TaskElement, context: TaskContext, decisive: boolean): Verdict {
    let open: Uncertainty | undefined;
    for (const child of element.children) {
      const verdict = judge(child, context);
      if (verdict === decisive) return decisive;
      if (typeof verdict !== "boolean") open ??= verdict;
    }
    return open ?? !decisive;
  }

  return {
    conditionNames: [...plain.keys(), ...table.keys(), ...NOT_EVALUATED.split(" ")],
    decide(condition, context) {
      const verdict = judge(condition, context);
      if (typeof verdict !== "boolean") context.suspect(verdict);
      return verdict === true;
    },
  };
}

/** Judges a condition that takes nothing but its attributes' text. */
function judgePlain(condition: Condition, element: TaskElement, { helper }: TaskContext): Verdict {
  const { kind } = element;
  const [regexp] = kind === "matches" ? element.all("regexp") : [];
  if (
    element.children.length > (regexp?.has("pattern") ? 1 : 0) ||
    (kind === "isreference" && element.has("type"))
  )
    return undecidable(element);
  if (kind === "equals" && !element.flag("forcestring") && element.has("arg1") && element.has("arg2")) {
    const [first, second] = [element.value("arg1"), element.value("arg2")].map((it) =>
      it instanceof Reference ? it.type : it,
    );
    if (typeof first !== "string" || typeof second !== "string") return first === second;
  }
  const attributes = element.keys
    .filter((key) => key !== "id" && key !== "description")
    .map((key) => [key, element.get(key)]);
  if (regexp) attributes.push(["pattern", regexp.get("pattern")]);
  try {
    // Ant asks the JVM about the system, so -Dos.name changes nothing.
    return condition(
      Object.fromEntries(attributes),
      kind === "os" ? new PropertyHelper({ delegates: systemProperties() }) : helper,
    );
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    // A Java pattern may have a form that neither of our engines knows, or backtrack for too long.
    if ((kind === "matches" && error.cause) || error.property === "os.version") return undecidable(element);
    throw error.with({ file: element.file, line: element.line });
  }
}

function compare(actual: number, element: TaskElement, attribute: string): boolean {
  const wanted = element.integer(attribute) ?? Number(element.need(attribute));
  const when = element.get("when") ?? "equal";
  const [, test] =
    [...COMPARISONS].find(([names]) => names.test(when)) ??
    fail(element, `The word "${when}" is not a comparison. Write eq, ne, gt, ge, lt or le.`);
  return test(actual - wanted);
}

function isVersion(actual: string, element: TaskElement): boolean {
  const bound = ["atleast", "exactly", "atmost"].find((it) => element.has(it)) ?? "atleast";
  const wanted = element.need(bound);
  if (!/^\d+(\.\d+)*$/.test(wanted)) fail(element, `The attribute ${bound} must be a version, such as 1.8.`);
  const [ours, theirs] = [actual, wanted].map((version) => version.split(".").map(Number)) as [
    number[],
    number[],
  ];
  const difference =
    [...ours, ...theirs].map((_, index) => (ours[index] ?? 0) - (theirs[index] ?? 0)).find(Boolean) ?? 0;
  return bound === "atleast" ? difference >= 0 : bound === "atmost" ? difference <= 0 : difference === 0;
}
