// What gives a value, as its tool would, and yet is most likely not what its author meant.
import type { Missing, PropertyHelper } from "@propertyhelper/core";
import { encryptionCaveat } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { expandersOf } from "../workspace/expanders.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Draft, inSetting } from "./draft.js";

/** The caveats of the settings that count, and of the names that were asked for. */
export function caveats(workspace: Workspace, reached: ReadonlySet<string>): Draft[] {
  const { helper, settings, collector, isCheck } = workspace;
  const { evaluated, cutNames } = collector.usage;
  const winners = winnersOf(settings).filter(({ name }) => !evaluated.has(name));
  const texts = winners.filter(({ value, syntax }) => typeof value === "string" && !syntax?.isLiteral);
  const expanders = expandersOf(helper).map(({ name }) => name);
  const find = caveatFinder(workspace);
  const inValues = texts.flatMap((setting) => {
    const [text, expander] = [String(setting.value), setting.syntax?.expander];
    // A format may bring another expander than the syntax has, as `.env` does.
    const own = find && (!expander || expanders.includes(expander.name)) ? find(text) : [];
    return [
      ...own.map((error) => inSetting("warning", error, setting)),
      ...cutPlaceholders(text, helper, cutNames).map((it) => inSetting(misreadLevel(workspace), it, setting)),
    ];
  });
  const needsExpander = texts.some(({ value, syntax }) => !syntax?.expander && String(value).includes("${"));
  const reserved = reservedNames(helper);
  const losers = settings.filter(
    ({ name, user }) => !user && reached.has(name) && reserved.has(name) && evaluated.has(name),
  );
  return [
    ...(needsExpander ? missingExpander(workspace) : []),
    ...inValues,
    ...losers.map(lostToSystem),
    ...evaluatorCaveats(workspace),
    // To keep ciphertext in a repository is right, and a check gives no answer that it could spoil.
    ...(isCheck ? [] : encryptedValues(winners.filter(({ name }) => reached.has(name)))),
  ];
}

/** Gives the function that finds the placeholders of a text of which the syntax has a caveat, if it has any at all. */
export function caveatFinder({
  syntax,
  helper,
  settings,
}: Workspace): ((text: string) => Draft["error"][]) | undefined {
  let names: Set<string> | undefined;
  function isSet(name: string): boolean {
    names ??= new Set([...helper.getPropertyNames(), ...settings.map((it) => it.name)]);
    return names.has(name);
  }
  const { caveatsIn } = syntax;
  return caveatsIn && ((text) => caveatsIn(text, isSet).map((caveat) => ({ ...caveat, code: "CAVEAT" })));
}

/** An evaluator may know of a name that it answers, and that was meant otherwise. */
interface HasCaveats {
  caveatOf?(name: string, valueFor: (name: string) => unknown): string | undefined;
}

/** What the evaluators have to say of the names that they answered. */
function evaluatorCaveats({ helper, collector: { usage }, waiting, lookup }: Workspace): Draft[] {
  const valueFor = (name: string): unknown => (waiting ? usage.asked.get(name) : lookup(name));
  return (helper.delegates as readonly HasCaveats[]).flatMap((delegate) =>
    Array.from(delegate.caveatOf ? usage.evaluated : []).flatMap((name): Draft[] => {
      const reason = delegate.caveatOf?.(name, valueFor);
      const error = reason && { code: "CAVEAT", reason, reference: `\${${name}}` };
      return error ? [{ level: "warning", error, owner: name }] : [];
    }),
  );
}

/** One encrypted value of each file. A tool that reads its files in turn, as Compose does, hands it to a program that may decrypt it. */
function encryptedValues(settings: readonly Setting[]): Draft[] {
  const byFile = new Map<string | undefined, Draft>();
  for (const { name, value, file, line, syntax } of settings) {
    const reason = byFile.has(file) ? undefined : encryptionCaveat(name, value);
    const level = syntax?.inOrder ? "warning" : "error";
    if (reason) byFile.set(file, { level, error: { code: "ENCRYPTED", reason, file, line }, owner: name });
  }
  return [...byFile.values()];
}

/** The first setting of each name wins, but of user settings and within one file the last. */
export function winnersOf(settings: readonly Setting[]): Setting[] {
  const winners = new Map<string, Setting>();
  for (const setting of settings) {
    const rival = winners.get(setting.name);
    if (!rival || setting.user || (setting.file && setting.file === rival.file))
      winners.set(setting.name, setting);
  }
  return [...winners.values()];
}

/** The names that an evaluator answers whatever a file says. */
export const reservedNames = ({ delegates }: PropertyHelper): Set<string> =>
  new Set(delegates.flatMap((it) => ("reserved" in it && it.reserved) || []));

function lostToSystem({ name, file, line }: Setting): Draft {
  const reason = `"${name}" is a system property, so this value is not used; rename it, or set it with -D${name}=... on the command line.`;
  return { level: "warning", error: { code: "SHADOWED", reason, file, line }, owner: name };
}

/** A placeholder that is not read as one gives Ant's own answer, but it does not pass a check. */
export const misreadLevel = ({ isCheck }: Workspace): Draft["level"] => (isCheck ? "error" : "warning");

/** A problem if the helper can read no placeholder at all. */
export function missingExpander(workspace: Workspace): Draft[] {
  if (expandersOf(workspace.helper).length) return [];
  const reason =
    'Here no expander is registered, so nothing is a placeholder; give the config a "syntax", such as "ant".';
  return [{ level: misreadLevel(workspace), error: { code: "CONFIG", reason } }];
}

/** Where `text` has placeholders that ended at the `}` of an inner one, and still got a value. */
export function cutPlaceholders(
  text: string,
  helper: PropertyHelper,
  names: ReadonlySet<string>,
): (Draft["error"] & Missing)[] {
  const reason =
    'The name holds a "${", and ends at the first "}"; it needs --use nested, or --syntax compose or spring.';
  if (!names.size || helper.delegates.some((it) => "nests" in it && it.nests)) return [];
  return [...names].flatMap((property) => {
    const reference = `\${${property}}`;
    const offset = text.indexOf(reference);
    return offset < 0 ? [] : { code: "NESTED", reason, property, reference, offset };
  });
}
