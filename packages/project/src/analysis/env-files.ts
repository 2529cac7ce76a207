// What is wrong with the settings of `.env` files, whatever tool reads them.
import { KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import { isEnvFile } from "../env-file.js";
import type { Problem } from "../problem.js";
import { listed } from "../problems/wording.js";
import type { Declaration } from "./examples.js";
import type { Run } from "./run.js";
import { didYouMean, type Standards } from "./typos.js";

/** The warnings of a project's `.env` files. A file that several runs read is judged once. */
export function envFileProblems(
  runs: readonly Run[],
  declarations: readonly Declaration[],
  standards: Standards,
): Problem[] {
  const files = new Map<string | undefined, Setting[]>();
  const orders = new Map<string, Setting[][]>();
  for (const { secrets, settings, hidden } of runs.map(({ workspace }) => workspace)) {
    const own = filesOf(settings).filter(isEnvFile);
    const others = filesOf(hidden.filter(({ syntax }) => syntax?.inOrder));
    const unread = new Map([...own, ...others].flatMap((it) => (files.has(it) ? [] : [[it, new Map()]])));
    for (const it of [...hidden, ...settings]) unread.get(it.file)?.set(it.line, it);
    for (const [file, lines] of unread)
      files.set(
        file,
        [...lines.values()].filter(({ name }) => !secrets.isSecretItself(name)),
      );
    orders.set(
      own.join("\0"),
      own.map((file) => files.get(file) ?? []),
    );
  }
  return [
    ...[...files.values()].flatMap((lines) => [...repeatedKeys(lines), ...lines.flatMap(pastedCharacters)]),
    ...[...orders.values()].flatMap((order) => idleOverrides(order, declarations, standards)),
  ];
}

const filesOf = (settings: readonly Setting[]): Setting["file"][] => [
  ...new Set(settings.map(({ file }) => file)),
];

function atName({ name, file, line, nameAt }: Setting, code: string, message: string): Problem {
  const place = nameAt && { ...nameAt, endLine: nameAt.line, endColumn: nameAt.column + name.length };
  return { level: "warning", code, message, file, line, ...place };
}

/** A line that names its own key adds to the earlier value. */
function repeatedKeys(lines: readonly Setting[]): Problem[] {
  const earlier = new Map<string, Setting>();
  return lines.flatMap((setting) => {
    const { name, value } = setting;
    const rival = earlier.get(name);
    earlier.set(name, setting);
    const namesItself = [`$${name}`, `\${${name}`].some((it) => String(value).includes(it));
    if (!rival || rival.value === value || namesItself) return [];
    return atName(
      setting,
      "SHADOWED",
      `${name} has another value on line ${rival.line}, which this one beats; remove one of the two.`,
    );
  });
}

/** Web pages and word processors put these in. A joiner is left out, as emoji and several scripts need it. */
const PASTED: [look: RegExp, advice: string][] = [
  [/[\u200b\u2060\ufeff]/, "holds a zero-width space, which becomes part of it; type the line anew"],
  [/^[“”‘’„].*[“”‘’"']$/, "is in curly quotes, which become part of it; use straight ones"],
];

const pastedCharacters = (setting: Setting): Problem[] =>
  PASTED.filter(([look]) => look.test(String(setting.value))).map(([, advice]) =>
    atName(setting, "CAVEAT", `The value of ${setting.name} ${advice}.`),
  );

/** The names that nothing uses, and that are one edit from a name which their file should have overridden. The strongest file comes first. */
function idleOverrides(
  files: readonly Setting[][],
  declarations: readonly Declaration[],
  { isUsed, root }: Standards,
): Problem[] {
  return files.flatMap((lines, index) => {
    const weaker = [...files.slice(index + 1).flat(), ...declarations];
    const byName = new Map(weaker.toReversed().map((it) => [it.name, it]));
    const known = new KnownNames(byName.keys());
    const setHere = new Set(lines.map(({ name }) => name));
    return lines.flatMap((setting) => {
      const name = known.meantBy(setting.name);
      const meant =
        name === undefined || setHere.has(name) || isUsed(setting.name) ? undefined : byName.get(name);
      if (!meant) return [];
      return atName(setting, "UNUSED", `${setting.name} overrides nothing; ${didYouMean(meant, root)}`);
    });
  });
}

/** One hint for the settings that no template uses or passes on, where each claim tells what else its tool takes. */
export function unusedSettings(
  runs: readonly Run[],
  declarations: readonly Declaration[],
  { usedNames, known }: Standards,
): Problem[] {
  const workspaces = runs.map(({ workspace }) => workspace);
  if (!runs.length || !runs.every(({ workspace, templates }) => workspace.claim.consumes && templates.length))
    return [];
  const taken = new Set(
    workspaces.flatMap(({ claim, hidden, collector }) => [
      ...(claim.consumes ?? []),
      ...hidden.map(({ name }) => name),
      ...collector.usage.reached(),
    ]),
  );
  const prefixes = [...taken].flatMap((it) => (it.endsWith("*") ? it.slice(0, -1) : []));
  const unasked = [
    ...workspaces.flatMap(({ settings }) => settings),
    ...declarations.filter((it) => !it.isOptional),
  ].filter(({ name, file }) => file && !taken.has(name) && !prefixes.some((it) => name.startsWith(it)));
  if (!unasked.length) return [];
  // The name that a typo was meant for has a message already.
  const used = new Set(Array.from(usedNames(), (name) => known.meantBy(name) ?? name));
  const unused = unasked.filter(
    ({ name }) => !used.has(name) && !workspaces[0]?.secrets.isSecretItself(name),
  );
  const names = [...new Set(unused.map(({ name }) => name))];
  const message = `No ${workspaces[0]?.syntax.name} file uses or passes on ${listed(names)}.`;
  return unused[0] ? [{ ...atName(unused[0], "UNUSED", message), level: "hint", names }] : [];
}
