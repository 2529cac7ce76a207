import { suggest } from "@propertyhelper/explain";
import { report } from "./terminal.js";
import type { Workspace } from "./workspace.js";

/** For each bundled delegate, the look of a name that needs it. */
const NEEDS: [delegate: string, name: RegExp][] = [
  ["env", /^env\./],
  ["nested", /\$\{/],
  ["stringops", /^[^:#%/]+(:[-=+?]|:\d+:\d+$|[#%]|\/.*\/)/],
  ["conditions", /^!?\w+\([^=]+=|^!(true|false)$|^!?(true|false)\s*[&+^|]/],
  ["encodeURL", /^encodeURL:/],
];

/** Comparing every unset name with every known one takes quadratic time, and nobody reads so far. */
const MOST_SUGGESTIONS = 100;

/** Gives the function that tells, in words to append to a message, what may be wrong with an unset name. */
export function adviser({ helper, settings }: Workspace): (name: string, placeholder?: string) => string {
  const given = new Map<string, string>();
  const has = (delegate: string): boolean => helper.delegates.some((it) => it.name === delegate);
  const isAnt = !["compose", "envsubst", "spring"].some(has);
  let known: Set<string> | undefined;

  function fromDelegates(name: string): string | undefined {
    const missing = NEEDS.filter(([delegate, look]) => look.test(name) && !has(delegate));
    if (!missing.length) return undefined;
    const flags = missing.map(([delegate]) => `--use ${delegate.toLowerCase()}`).join(" ");
    return `it needs ${isAnt && /^\w+:[-+?]/.test(name) ? "--syntax compose, or " : ""}${flags}`;
  }

  function fromSpelling(name: string, names: ReadonlySet<string>): string | undefined {
    const spellings = [
      name.trim(),
      name.replace(/\[(\d+)\]/g, ".$1"),
      name.replace(/^env:/, "env."),
      name.replace(/^env[.:]/, ""),
    ];
    const right = spellings.find((it) => it !== name && names.has(it));
    if (right !== undefined) return `did you mean "${right}"?`;
    const variable = name.replace(/^env:/, "");
    if (has("environment") || !Object.hasOwn(process.env, variable)) return undefined;
    return `the environment has it: write \${env.${variable}}${has("env") ? "" : " and add --use env"}, or add --syntax compose`;
  }

  function fromSyntax(name: string): string | undefined {
    if (!isAnt) return undefined;
    if (/^[A-Z_][A-Z\d_]*[-+?]/.test(name)) return "for Compose's operators, add --syntax compose";
    const isPrefixed = helper.delegates.some(
      (it) => "prefix" in it && it.prefix && name.startsWith(it.prefix),
    );
    return /^[\w.[\]-]+:/.test(name) && !isPrefixed
      ? "for a default after a colon, add --syntax spring"
      : undefined;
  }

  function advise(name: string): string | undefined {
    if (/[\r\n]/.test(name)) return 'is a "}" missing?';
    known ??= new Set([...helper.getPropertyNames(), ...settings.map((it) => it.name)]);
    const hint = fromSpelling(name, known) ?? fromDelegates(name) ?? fromSyntax(name);
    const nearest = hint || given.size > MOST_SUGGESTIONS ? undefined : suggest(name, known);
    return nearest === undefined ? hint : `did you mean "${nearest}"?`;
  }

  return (name, placeholder = "") => {
    if (!given.has(name)) given.set(name, advise(name) ?? "");
    // Under Ant's syntax, only a .env file has placeholders without braces.
    const asText =
      isAnt && /^\$\w/.test(placeholder)
        ? `for the text itself write \\${placeholder}, or use single quotes`
        : "";
    return [given.get(name), asText].map((hint) => hint && `; ${hint}`).join("");
  };
}

/** Reports that the property which the user asked for is unset. */
export function reportUnset(name: string, workspace: Workspace): void {
  report("error", `"${name}" is unset${adviser(workspace)(name)}`);
}
