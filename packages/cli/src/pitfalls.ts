import type { Missing, PropertyHelper } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import { expandersOf } from "./expanders.js";
import type { Finding } from "./findings.js";
import type { Workspace } from "./workspace.js";

// What gives a value, as Ant would, and yet is most likely not what the user meant.

/** The pitfalls in the settings. */
export function pitfalls(
  { helper, settings, collector: { usage } }: Workspace,
  reached: ReadonlySet<string>,
): Finding[] {
  const findings: Finding[] = [];
  const templates = settings.filter(
    ({ value, syntax }) => String(value).includes("${") && !syntax?.isLiteral,
  );
  if (templates.some(({ syntax }) => !syntax?.expander)) findings.push(...missingExpander(helper));
  for (const { name, value, file, line } of usage.cutNames.size ? templates : []) {
    for (const error of cutPlaceholders(String(value), helper, usage.cutNames)) {
      findings.push({ level: "suspect", error: { ...error, file, line }, owner: name });
    }
  }
  const reserved = new Set(helper.delegates.flatMap((it) => ("reserved" in it && it.reserved) || []));
  const losers = settings.filter(
    ({ name, user }) => !user && reached.has(name) && reserved.has(name) && usage.evaluated.has(name),
  );
  return [...findings, ...losers.map(lostToSystem)];
}

function lostToSystem({ name, file, line }: Setting): Finding {
  const reason = `"${name}" is a system property, so this value is not used; rename it, or set it with -D${name}=...`;
  return { level: "hint", error: { code: "SHADOWED", reason, file, line }, owner: name };
}

/** A finding if the helper can read no placeholder at all. */
export function missingExpander(helper: PropertyHelper): Finding[] {
  if (expandersOf(helper).length) return [];
  const reason =
    'no expander is registered, so nothing is a placeholder; give the config a "syntax", such as "ant"';
  return [{ level: "suspect", error: { code: "CONFIG", reason } }];
}

/** Where `text` has placeholders that ended at the `}` of an inner one, and still got a value. */
export function cutPlaceholders(
  text: string,
  helper: PropertyHelper,
  names: ReadonlySet<string>,
): (Finding["error"] & Missing)[] {
  const reason =
    'the name holds a "${", and ends at the first "}"; it needs --use nested, or --syntax compose or spring';
  if (helper.delegates.some((it) => "nests" in it && it.nests)) return [];
  return [...names].flatMap((property) => {
    const reference = `\${${property}}`;
    const offset = text.indexOf(reference);
    return offset < 0 ? [] : { code: "NESTED", reason, property, reference, offset };
  });
}
