import { basename, join, relative } from "node:path";
import { type Entry, formatOfName, parseDocuments } from "@propertyhelper/property-files";
import type { Claim, Syntax } from "@propertyhelper/resolve";
import { applicationIn, homeOf, OTHER_TOOLS, type Read } from "./application.js";
import { allFilesOf, type FoundFile } from "./locations.js";
import { profileSets, profilesNamedIn } from "./profile-sets.js";

/** How many settings a check of one folder loads, over all its profiles. Each takes a kilobyte or more. */
const MOST_SETTINGS = 150_000;

/** What a load takes besides its settings, counted as such. */
const SETTINGS_PER_LOAD = 500;

/** What a document takes besides its settings, counted as such. */
const SETTINGS_PER_DOCUMENT = 10;

/** About how long a setting is in a file that has not been parsed. */
const CHARACTERS_PER_SETTING = 40;

/** A file of an application, as far as the choice of profiles needs to know it. */
interface Outline extends FoundFile {
  /** Empty unless it speaks of profiles or has an alias. */
  documents: Entry[][];
  size: number;
}

/** Claims a folder's share of an application: first as its files stand, and then with each profile that they know. */
export const claimFiles: Syntax["claims"] = async (names, { folder, read: readHere }) => {
  if (!names.some((name) => /^(application|bootstrap)\b.*\.(properties|ya?ml)$/.test(name))) return [];
  // What is wrong with a file is for its check to say.
  const read: Read = (file) => readHere(relative(folder, file)).catch(() => "");
  const home = await homeOf(folder, read);
  const { classpath, outside, groups } = await applicationIn(home, ["application"], read);
  const outlines: Outline[] = [];
  const around = groups.toReversed().flatMap(allFilesOf);
  // The folder's own files are those that the caller has listed, whatever the disk says.
  const listed = names.flatMap((name): FoundFile[] => {
    const [isOwn, profile] = /^application(?:-(.+))?\.(?:properties|ya?ml)$/.exec(name) ?? [];
    const file = join(folder, name);
    const format = name.endsWith(".properties") ? "properties" : "yaml";
    return isOwn && !around.some((it) => it.file === file) ? [{ file, format, profile }] : [];
  });
  for (const found of [...around, ...listed]) {
    const text = await read(found.file);
    if (found.format !== "xml" && !OTHER_TOOLS.test(text)) outlines.push(await outlineOf(found, text));
  }
  const byPath = new Map(outlines.map((outline) => [outline.file, outline]));
  const own = names.flatMap((name) => byPath.get(join(folder, name)) ?? []);
  if (!own.length) return [];

  const plain = outlines.filter(({ profile }) => profile === undefined);
  const sets = profileSets(plain.flatMap(({ documents }) => documents));
  const wanted = own.flatMap(({ profile, documents }) => [
    ...(profile ? [[profile]] : []),
    ...profilesNamedIn(documents),
  ]);
  const loads = new Map<string | undefined, string[] | undefined>();
  if (own.some(({ profile }) => profile === undefined)) loads.set(sets.plain?.join(), sets.plain);
  for (const profiles of wanted.flatMap(sets.around)) loads.set(profiles.join(), profiles);

  // Tests borrow the application's other files, which are named so that they are not reported twice.
  const borrowed =
    classpath[0] === home ? [...classpath.slice(1), ...(outside ? [join(outside, "config")] : [])] : [];
  const files = [...own.map(({ file }) => basename(file)), ...borrowed];
  const claims = Array.from(loads.values(), (profiles) => ({
    files,
    folder: relative(folder, home) || ".",
    profiles,
  }));
  return withinLimit(claims, outlines);
};

async function outlineOf(found: FoundFile, text: string): Promise<Outline> {
  const format = formatOfName(basename(found.file)) ?? "properties";
  const parsed = /profile|\*\w/i.test(text) ? await parseDocuments(text, { format }).catch(() => []) : [];
  const documents = parsed.map(({ entries }) => entries);
  return {
    ...found,
    documents,
    size:
      Math.max(documents.flat().length, text.length / CHARACTERS_PER_SETTING) +
      documents.length * SETTINGS_PER_DOCUMENT,
  };
}

/** Each claim loads the plain files again, so a few short files with many profiles could fill the memory. */
function withinLimit(claims: Claim[], outlines: readonly Outline[]): Claim[] {
  const sizes = new Map<string | undefined, number>();
  for (const { profile, size } of outlines) sizes.set(profile, (sizes.get(profile) ?? 0) + size);
  let total = 0;
  const end = claims.findIndex(({ profiles = [] }, index) => {
    total += [undefined, ...profiles].reduce((sum, it) => sum + (sizes.get(it) ?? 0), SETTINGS_PER_LOAD);
    return index > 0 && total > MOST_SETTINGS;
  });
  if (end < 0) return claims;
  const first = claims[end] as Claim;
  const unchecked = `${claims.length - end} of this folder's profiles, from ${first.profiles?.at(-1)} on, are not checked, as a check loads at most ${MOST_SETTINGS} settings over all profiles; check one with --profile.`;
  return [...claims.slice(0, end), { ...first, unchecked }];
}
