import { basename } from "node:path";
import { type Entry, formatOfName, parseDocuments } from "@propertyhelper/property-files";
import type { Syntax } from "@propertyhelper/resolve";
import { relaxedForm } from "./names.js";

const APPLICATION_FILE = /^application(?:-(.+))?\.(?:properties|ya?ml)$/;

/** Claims the `application` files of a folder, once with no profile and once for each that has a file or a document. */
export const claimFiles: Syntax["claims"] = async (names, { folder: path, read }) => {
  const files = names.filter((name) => APPLICATION_FILE.test(name));
  if (!files.length) return [];
  const entries: Entry[][] = [];
  for (const name of files) entries.push(await profileEntries(name, read).catch(() => []));
  const valuesOf = (key: string): string[] =>
    entries.flat().flatMap(({ name, value }) => (relaxedForm(name).startsWith(key) ? value : []));

  const profiles = new Set([
    ...files.flatMap((name) => APPLICATION_FILE.exec(name)?.[1] ?? []),
    ...valuesOf("spring.config.activate.onprofile").flatMap(profilesFor),
  ]);
  // Where the build or the deployment chooses the profile, the files alone have only the default one.
  const isOpen = valuesOf("spring.profiles.active").some((value) => /\$\{|@.+@/.test(value));
  const folder = basename(path) === "config" ? ".." : ".";
  const hasPlainFile = files.some((name) => !name.startsWith("application-"));
  return [
    ...(hasPlainFile ? [{ files, folder, profiles: isOpen ? ["default"] : undefined }] : []),
    ...Array.from(profiles, (list) => ({ files, folder, profiles: list.split("&") })),
  ];
};

/** The entries of a file that speaks of profiles. What is wrong with the file is for its check to say. */
async function profileEntries(name: string, read: (name: string) => Promise<string>): Promise<Entry[]> {
  const text = await read(name);
  if (!/profile/i.test(text)) return [];
  const documents = await parseDocuments(text, { format: formatOfName(name) ?? "properties" });
  return documents.flatMap(({ entries }) => entries);
}

/** The profiles to try for an expression: each that it names, and together those that it asks for with `&`. */
function profilesFor(expression: string): string[] {
  const named = expression.match(/[^\s,()&|!]+/g) ?? [];
  const wanted = expression.replace(/!\s*([^\s,()&|!]+|\([^()]*\))/g, "").match(/[^\s,()&|!]+/g) ?? [];
  const all = expression.includes("&") && wanted.length ? [...named, wanted.join("&")] : named;
  return all.filter((profile) => !/[$@]/.test(profile));
}
