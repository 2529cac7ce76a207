import { basename, resolve } from "node:path";
import { type Entry, formatOfName, parseDocuments } from "@propertyhelper/property-files";
import type { Syntax } from "@propertyhelper/resolve";
import { filesOf, standardCandidates } from "./locations.js";
import { relaxedForm } from "./names.js";

const APPLICATION_FILE = /^application(?:-(.+))?\.(?:properties|ya?ml)$/;

/** Kubernetes, Helm and Rails have files of that name too. */
const OTHER_TOOLS = /^(apiVersion: \S+\/v\d|[ \t]*(\{\{|<%|\{%))/m;

/** Claims the `application` files of a folder, once with no profile and once for each that has a file or a document. */
export const claimFiles: Syntax["claims"] = async (names, { folder: path, read }) => {
  const files: string[] = [];
  const entries: Entry[][] = [];
  for (const name of names.filter((it) => APPLICATION_FILE.test(it))) {
    // What is wrong with a file is for its check to say.
    const text = await read(name).catch(() => "");
    if (OTHER_TOOLS.test(text)) continue;
    files.push(name);
    entries.push(await profileEntries(name, text).catch(() => []));
  }
  if (!files.length) return [];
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
  const sources = hasPlainFile ? files : [...files, ...mainResourcesFor(resolve(path, folder))];
  return [
    ...(hasPlainFile ? [{ files, folder, profiles: isOpen ? ["default"] : undefined }] : []),
    ...Array.from(profiles, (list) => ({ files: sources, folder, profiles: list.split("&") })),
  ];
};

/** On the classpath of tests, the main resources follow those of the tests. */
function mainResourcesFor(folder: string): string[] {
  const main = folder.replace(/(?<=[/\\]src[/\\])test(?=[/\\]resources$)/, "main");
  return main !== folder && filesOf(standardCandidates(main, ["application"]), []).length ? [main] : [];
}

/** The entries of a file that speaks of profiles. */
async function profileEntries(name: string, text: string): Promise<Entry[]> {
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
