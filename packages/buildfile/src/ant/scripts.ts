import type { Force } from "../api/task.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";

/** A longer script is not examined, as finding its strings can take quadratic time. */
const LONGEST = 4096;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const PROPERTY_CALL = /\bproject\.(?:getProperty\s*\(|set(?:New|User)?Property\s*\(\s*"name"\s*,)/g;
const HARMLESS = new Set(
  "var let const if else new true false null Date Math Number String parseInt".split(" "),
);

/** A call that sets a property, with the start of its first argument. */
const SETTER = /set(New|User|Inherited)?Property\s*\(\s*(?:["']([^"'$]*)["']\s*,)?/g;

/** How Groovy sets one. */
const ASSIGNMENT =
  /\bproperties(?:\.(\w+)|(?:\.|\s*\[\s*)["']([^"'$]*)["']\s*\]?|\[[^\]\n]{0,200}\])\s*=(?!=)/g;

/** Where a script sets a property. It has no `name` where the script works that out. */
export function setsIn(script: string): { name: string | undefined; force: Force }[] {
  const calls = Array.from(script.matchAll(SETTER), ([, kind, name]) => {
    const force: Force = kind === "New" ? "none" : kind ? "user" : "overwrite";
    return { name, force };
  });
  const assignments = Array.from(script.matchAll(ASSIGNMENT), ([, member, key]) => ({
    name: member ?? key,
    force: "overwrite" as const,
  }));
  return [...calls, ...assignments];
}

/** The words in a script's strings, from which it may build a name. */
export const wordsInStringsOf = (script: string): string[] =>
  Array.from(script.matchAll(/["'}]([\w.-]+)(?=["'$])/g), ([, word = ""]) => word);

/**
 * Whether a `<script>` can do nothing but set those. It is then JavaScript that only computes, and that reaches
 * neither Java nor the build except to get and set a property.
 */
export function setsOnlyWhatItNames(script: WrittenElement): boolean {
  const isInline =
    script.name === "script" && !script.children.length && rawAttribute(script, "src") === undefined;
  if (!isInline || rawAttribute(script, "language") !== "javascript" || script.doubts) return false;
  if (script.text.length > LONGEST) return false;
  const code = script.text
    .replace(STRING, (text) => (/^.[\w.-]+.$/.test(text) ? '"name"' : '""'))
    .replace(PROPERTY_CALL, "(")
    .replaceAll('"name"', '""');
  // A comment or a regular expression could hide a quote, and the others could reach any member.
  if (/[^\w\s"().,;=+*%<>!?:&|{}-]|\b(constructor|getClass|class)\b|__/.test(code)) return false;
  const declared = new Set(Array.from(code.matchAll(/\b(?:var|let|const)\s+(\w+)\s*=/g), ([, name]) => name));
  const free: string[] = code.match(/(?<![.\w])[a-z_]\w*/gi) ?? [];
  return !free.includes("project") && free.every((name) => HARMLESS.has(name) || declared.has(name));
}
