import { resolve } from "node:path";
import type { Missing, PropertyHelper } from "@propertyhelper/core";
import type { Setting, Variables } from "@propertyhelper/resolve";
import { expandersOf } from "../workspace/expanders.js";
import type { Workspace } from "../workspace/workspace.js";
import { isEnvFile } from "./advice.js";
import { caveats } from "./caveats.js";
import { type Finding, inSetting } from "./findings.js";

// What gives a value, as Ant would, and yet is most likely not what the user meant.

/** The pitfalls in the settings. */
export function pitfalls(workspace: Workspace, reached: ReadonlySet<string>): Finding[] {
  const { helper, settings, variables, showsEnvironment } = workspace;
  const { usage } = workspace.collector;
  const findings: Finding[] = [];
  const templates = settings.filter(
    ({ value, syntax }) => String(value).includes("${") && !syntax?.isLiteral,
  );
  if (templates.some(({ syntax }) => !syntax?.expander)) findings.push(...missingExpander(helper));
  for (const setting of usage.cutNames.size ? templates : []) {
    for (const error of cutPlaceholders(String(setting.value), helper, usage.cutNames)) {
      findings.push({ level: "suspect", ...inSetting(error, setting) });
    }
  }
  const reserved = reservedNames(helper);
  const losers = settings.filter(
    ({ name, user }) => !user && reached.has(name) && reserved.has(name) && usage.evaluated.has(name),
  );
  const used = showsEnvironment ? [] : settings.filter(({ name }) => reached.has(name));
  return [
    ...findings,
    ...losers.map(lostToSystem),
    ...unseenVariables(used, variables),
    ...caveats(workspace, reached),
  ];
}

/** The names that an evaluator answers whatever a file says. */
export const reservedNames = ({ delegates }: PropertyHelper): Set<string> =>
  new Set(delegates.flatMap((it) => ("reserved" in it && it.reserved) || []));

/** The names that `-D` sets. */
export const namesGivenIn = (settings: readonly Setting[]): string[] =>
  settings.flatMap(({ name, user }) => (user ? name : []));

/** The keys of `.env` files for which `exec` and `loadEnv` would take a variable that this command does not see. */
function unseenVariables(settings: readonly Setting[], variables: Variables): Finding[] {
  const told = new Set(namesGivenIn(settings));
  return settings.flatMap(({ name, value, file, line }) => {
    const variable = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (variable === undefined || variable === value || told.has(name) || !isEnvFile(file)) return [];
    told.add(name);
    const reason = `The environment has ${name} too, which exec and loadEnv take in place of this value; add --syntax dotenv to see what they give.`;
    return { level: "hint", error: { code: "SHADOWED", reason, file, line }, owner: name };
  });
}

/** For a tool that has `.env` files of its own, those of `exec`'s default files that it does not read and that change a value. */
export function extraEnvFiles({ syntax, settings }: Workspace, overrides: boolean): Finding[] {
  const own = (syntax.filesIn?.(process.cwd(), process.env) ?? []).map((name) => resolve(name));
  if (!own.some(isEnvFile)) return [];
  const isExtra = ({ file = "" }: Setting): boolean => isEnvFile(file) && !own.includes(file);
  const usual = new Map(settings.filter((it) => !isExtra(it)).map(({ name, value }) => [name, value]));
  const decided = new Set([...(overrides ? [] : Object.keys(process.env)), ...namesGivenIn(settings)]);
  const findings = new Map<string | undefined, Finding>();
  for (const { name, value, file, line } of settings.filter(isExtra)) {
    if (!decided.has(name) && value !== usual.get(name) && !findings.has(file)) {
      const reason = `This file sets ${name}, but ${syntax.name} itself does not read it; add "-p ." to leave it out, or name it with -p.`;
      findings.set(file, { level: "hint", error: { code: "SHADOWED", reason, file, line } });
    }
    decided.add(name);
  }
  return [...findings.values()];
}

function lostToSystem({ name, file, line }: Setting): Finding {
  const reason = `"${name}" is a system property, so this value is not used; rename it, or set it with -D${name}=... on the command line.`;
  return { level: "hint", error: { code: "SHADOWED", reason, file, line }, owner: name };
}

/** A finding if the helper can read no placeholder at all. */
export function missingExpander(helper: PropertyHelper): Finding[] {
  if (expandersOf(helper).length) return [];
  const reason =
    'Here no expander is registered, so nothing is a placeholder; give the config a "syntax", such as "ant".';
  return [{ level: "suspect", error: { code: "CONFIG", reason } }];
}

/** Where `text` has placeholders that ended at the `}` of an inner one, and still got a value. */
export function cutPlaceholders(
  text: string,
  helper: PropertyHelper,
  names: ReadonlySet<string>,
): (Finding["error"] & Missing)[] {
  const reason =
    'The name holds a "${", and ends at the first "}"; it needs --use nested, or --syntax compose or spring.';
  if (helper.delegates.some((it) => "nests" in it && it.nests)) return [];
  return [...names].flatMap((property) => {
    const reference = `\${${property}}`;
    const offset = text.indexOf(reference);
    return offset < 0 ? [] : { code: "NESTED", reason, property, reference, offset };
  });
}
