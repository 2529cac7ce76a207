import type { Force } from "../api/task.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";

/** A longer script is not examined, as finding its strings can take quadratic time. */
const LONGEST = 4096;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const PROPERTY_CALL = /\bproject\.(?:getProperty\s*\(|set(?:New|User)?Property\s*\(\s*"name"\s*,)/g;
const HARMLESS = new Set(
  "var let const if else new true false null Date Math Number String parseInt".split(" "),
);

/** The properties whose names a script spells out in a call that sets them. */
export function namesSetBy(script: string): { name: string; force: Force }[] {
  const calls = script.matchAll(/set(New|User)?Property\s*\(\s*["']([^"']*)/g);
  return Array.from(calls, ([, kind, name = ""]) => ({
    name,
    force: kind === "New" ? "none" : kind ? "user" : "overwrite",
  }));
}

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
