import type { Syntax } from "@propertyhelper/resolve";

/** What may stand before the root element: comments, declarations and instructions. */
const PROLOGUE = /<!--[\s\S]*?(?:-->|$)|<\?[^>]*|<!ENTITY\s[^"'>]*(?:"[^"]*"|'[^']*')?/g;

/** Claims a `build.xml` whose root is `<project>`. Other tools have files of that name too. */
export const claimBuildFile: Syntax["claims"] = async (names, { read }) => {
  if (!names.includes("build.xml")) return [];
  // One that cannot be read is claimed, so that the check says why.
  const text = await read("build.xml").catch(() => "<project>");
  const root = /<([\w:.-]+)/.exec(text.replace(PROLOGUE, ""))?.[1];
  return root === "project" ? [{ buildFile: "build.xml" }] : [];
};
