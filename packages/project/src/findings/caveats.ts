import { encryptionCaveat } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { expandersOf } from "../workspace/expanders.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Finding, inSetting } from "./findings.js";

// Each value here is its tool's own, and surely not what its author meant.

/** The caveats of the settings that count, and of the names that were asked for. */
export function caveats(workspace: Workspace, reached: ReadonlySet<string>): Finding[] {
  const { evaluated } = workspace.collector.usage;
  const winners = winnersOf(workspace.settings).filter(({ name }) => !evaluated.has(name));
  const find = caveatFinder(workspace);
  const expanders = expandersOf(workspace.helper).map(({ name }) => name);
  const inValues = winners.flatMap((setting) => {
    const { value, syntax } = setting;
    // A format may bring another expander than the syntax has, as `.env` does.
    const isOfSyntax = !syntax?.expander || expanders.includes(syntax.expander.name);
    if (!find || typeof value !== "string" || syntax?.isLiteral || !isOfSyntax) return [];
    return find(value).map((error): Finding => ({ level: "hint", ...inSetting(error, setting) }));
  });
  const encrypted = workspace.faultsOnly ? [] : encryptedValues(winners, reached);
  return [...inValues, ...evaluatorCaveats(workspace), ...encrypted];
}

/** Gives the function that finds the placeholders of a text of which the syntax has a caveat, if it has any at all. */
export function caveatFinder({
  syntax,
  helper,
  settings,
}: Workspace): ((text: string) => Finding["error"][]) | undefined {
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
function evaluatorCaveats({ helper, collector: { usage }, waiting, lookup }: Workspace): Finding[] {
  const valueFor = (name: string): unknown => (waiting ? usage.asked.get(name) : lookup(name));
  return (helper.delegates as readonly HasCaveats[]).flatMap((delegate) =>
    Array.from(delegate.caveatOf ? usage.evaluated : []).flatMap((name): Finding[] => {
      const reason = delegate.caveatOf?.(name, valueFor);
      const error = reason && { code: "CAVEAT", reason, reference: `\${${name}}` };
      return error ? [{ level: "hint", error, owner: name }] : [];
    }),
  );
}

/** One encrypted value of each file, and if possible one that the answer is built from. */
function encryptedValues(winners: readonly Setting[], reached: ReadonlySet<string>): Finding[] {
  const byFile = new Map<string | undefined, Finding>();
  for (const { name, value, file, line } of winners) {
    const reason = encryptionCaveat(name, value);
    const told = byFile.get(file)?.owner;
    if (reason && (told === undefined || (reached.has(name) && !reached.has(told))))
      byFile.set(file, { level: "hint", error: { code: "ENCRYPTED", reason, file, line }, owner: name });
  }
  return [...byFile.values()];
}

/** The first setting of each name wins, but of user settings and within one file the last. */
function winnersOf(settings: readonly Setting[]): Setting[] {
  const winners = new Map<string, Setting>();
  for (const setting of settings) {
    const rival = winners.get(setting.name);
    if (!rival || setting.user || (setting.file && setting.file === rival.file))
      winners.set(setting.name, setting);
  }
  return [...winners.values()];
}
