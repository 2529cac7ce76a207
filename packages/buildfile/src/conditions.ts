import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { systemProperties } from "@propertyhelper/system-properties";
import { hasFile } from "./available.js";
import type { Configured } from "./configured.js";
import { ANT_RELEASE, featureVersion } from "./installation.js";
import { fail, type Uncertainty, uncertainty } from "./place.js";

/** True, false, or the reason why a dry run cannot tell. */
type Verdict = boolean | Uncertainty;

const undecidable = (node: Configured): Uncertainty =>
  uncertainty(node, "cannot be decided without running it");

/** The conditions that need more than their attributes' text. The others come from `evaluator-conditions`. */
const CONDITIONS = new Map<string, (node: Configured) => Verdict>(
  Object.entries({
    and: (node) => combine(node, false),
    or: (node) => combine(node, true),
    not(node) {
      const verdict = decide(onlyChild(node));
      return typeof verdict === "boolean" ? !verdict : verdict;
    },
    xor(node) {
      const verdicts = node.children.map(decide);
      return verdicts.find((it) => typeof it !== "boolean") ?? verdicts.filter(Boolean).length % 2 === 1;
    },
    available,
    antversion: (node) => isVersion(ANT_RELEASE, node),
    javaversion(node) {
      const { helper } = node.project;
      const version = helper.getProperty("java.version")?.toString();
      return version === undefined ? undecidable(node) : isVersion(featureVersion(version), node);
    },
  }),
);

/** Evaluates one condition. */
function decide(node: Configured): Verdict {
  const { build, helper } = node.project;
  const shared = build.conditions.get(node.name);
  if (!shared) return CONDITIONS.get(node.name)?.(node) ?? undecidable(node);
  if (node.children.length || (node.name === "isreference" && node.values.has("type")))
    return undecidable(node);
  if (
    node.name === "equals" &&
    !node.flag("forcestring") &&
    node.values.has("arg1") &&
    node.values.has("arg2")
  ) {
    const [first, second] = [node.values.get("arg1"), node.values.get("arg2")];
    if (typeof first !== "string" || typeof second !== "string") return first === second;
  }
  const attributes = [...node.values.keys()]
    .filter((key) => key !== "id" && key !== "description")
    .map((key) => [key, node.get(key)]);
  try {
    // Ant asks the JVM about the system, so -Dos.name changes nothing.
    return shared(
      Object.fromEntries(attributes),
      node.name === "os" ? new PropertyHelper({ delegates: systemProperties() }) : helper,
    );
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    // Java's patterns know some forms that neither of our engines does.
    if ((node.name === "matches" && error.cause) || error.property === "os.version") return undecidable(node);
    throw error.with({ file: node.file, line: node.line });
  }
}

/** Evaluates a condition for the running task. What cannot be decided counts as false, and as a doubt. */
export async function holds(node: Configured): Promise<boolean> {
  const { build, helper } = node.project;
  const verdict = await helper.settle(() => decide(node));
  if (typeof verdict !== "boolean") build.suspect(verdict);
  return verdict === true;
}

export function onlyChild(node: Configured): Configured {
  const [child, second] = node.children;
  return child && !second ? child : fail(node, `<${node.name}> needs exactly one condition inside`);
}

/** One `decisive` child settles it, even beside one that cannot be decided. */
function combine(node: Configured, decisive: boolean): Verdict {
  let open: Uncertainty | undefined;
  for (const child of node.children) {
    const verdict = decide(child);
    if (verdict === decisive) return decisive;
    if (typeof verdict !== "boolean") open ??= verdict;
  }
  return open ?? !decisive;
}

function available(node: Configured): Verdict {
  const needsJava = node.get("classname") || node.values.has("resource");
  if ((!needsJava || node.values.has("file")) && !hasFile(node)) return false;
  return needsJava
    ? undecidable(node)
    : (node.beyond("property value file type filepath searchparents", "filepath") ?? true);
}

function isVersion(actual: string, node: Configured): boolean {
  const bound = ["atleast", "exactly", "atmost"].find((it) => node.values.has(it)) ?? "atleast";
  const wanted = node.need(bound);
  if (!/^\d+(\.\d+)*$/.test(wanted)) fail(node, `${bound} must be a version such as 1.8`);
  const [ours, theirs] = [actual, wanted].map((version) => version.split(".").map(Number)) as [
    number[],
    number[],
  ];
  const difference =
    [...ours, ...theirs].map((_, index) => (ours[index] ?? 0) - (theirs[index] ?? 0)).find(Boolean) ?? 0;
  return bound === "atleast" ? difference >= 0 : bound === "atmost" ? difference <= 0 : difference === 0;
}
