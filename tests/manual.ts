import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./fixtures.js";

/** The text of a page, or of its part under one second-level heading. */
export function section(page, heading = undefined) {
  const text = readFileSync(join(root, page), "utf8");
  return heading ? text.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) : text;
}

/** The fenced blocks in one language, each with the `text` block right after it, if there is one. */
export const blocksIn = (text, language) =>
  Array.from(
    text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`\n(?:\n\`\`\`text\n(.*?)^\`\`\`)?`, "gms")),
    ([, code, output]) => ({ language, code, output }),
  );

/** What a block says that it prints: the lines between commands, the block after it, or the comments on its calls. */
export function printedBy({ language, code, output }) {
  if (language === "console") return code.replace(/^\$ .*\n/gm, "");
  return output ?? Array.from(code.matchAll(/\); \/\/ (.*\n)/g), ([, line]) => line).join("");
}

/** The commands of a `console` block as a script, which prints what a terminal would show. */
export function scriptOf({ code }) {
  const commands = Array.from(code.matchAll(/^\$ (.*)/gm), ([, line]) =>
    line.replace("npm start --", "propertyhelper"),
  );
  return ["exec 2>&1", ...commands, "true"].join("\n");
}
