import { basename } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { springProfiles } from "@propertyhelper/preset-spring";
import {
  activeEntries,
  dependsOnProfiles,
  type Entry,
  formatOfName,
  type PropertyFile,
  readDocuments,
} from "@propertyhelper/property-files";
import {
  pendingSettings,
  type Setting,
  type SettingSource,
  type SourceContext,
  type Syntax,
  type Variables,
} from "@propertyhelper/resolve";
import { inSpellingsOf, withoutReplacedItems } from "./list-items.js";
import { withoutFolders } from "./sources.js";

/** A source that has been read: settings that count as they are, or documents that may depend on the profiles. */
type Read = readonly Setting[] | PropertyFile;

const isFile = (read: Read): read is PropertyFile => "documents" in read;

/** The settings of the sources, the strongest first, as they are read unless a syntax has its own `readSettings`. */
export async function readSources(
  sources: readonly SettingSource[],
  syntax: Syntax,
  context: SourceContext,
  variables: Variables,
): Promise<Setting[]> {
  const read: Read[] = [];
  for (const source of withoutFolders(sources, syntax, context, variables))
    read.push("file" in source ? await readFile(source, syntax, context) : source.settings);
  const settings = settingsOf(read, await profilesOf(read, context, !syntax.readSettings));
  const documents = read.filter(isFile).flatMap((file) => file.documents);
  const given = new Set(read.flatMap((it) => (isFile(it) ? [] : it)));
  return inSpellingsOf(withoutReplacedItems(settings, given, documents), documents);
}

async function readFile(
  { file, format = formatOfName(basename(file)) }: Extract<SettingSource, { file: string }>,
  syntax: Syntax,
  { helper, encoding, shapes, places, textOf, fileCache, onWarning }: SourceContext,
): Promise<Read> {
  let own: readonly Setting[] | undefined;
  const usual = await readDocuments(file, {
    format: format ?? syntax.defaultFormat,
    limits: helper.limits,
    encoding,
    shapes,
    places,
    textOf,
    fileCache,
    onWarning,
    parse(decoded, warn) {
      own = syntax.parse?.(decoded, warn);
      return own && [];
    },
  });
  return own?.map((setting) => ({ ...setting, file })) ?? usual;
}

function settingsOf(read: readonly Read[], profiles?: readonly string[]): Setting[] {
  const entries = activeEntries(read.filter(isFile), profiles);
  return read.flatMap((it) =>
    isFile(it) ? (entries.shift() ?? []).map((entry) => settingOf(entry, it.path)) : it,
  );
}

/** An empty list or map has a shape, and no value. */
function settingOf(entry: Entry, file: string | undefined): Setting {
  const isEmpty = entry.shape?.type === "list" || entry.shape?.type === "map";
  return { ...entry, file, value: isEmpty ? undefined : entry.value };
}

/** The active profiles, by Spring's rules, as only Spring's keys make a document depend on one. `isAll` says that no other source follows. */
async function profilesOf(
  read: readonly Read[],
  context: SourceContext,
  isAll: boolean,
): Promise<readonly string[] | undefined> {
  const { helper, profiles, profilesPlace, secrets, onWarning } = context;
  const hasChoice = read.filter(isFile).some(({ documents }) => documents.some(dependsOnProfiles));
  if (profiles?.length && !profilesPlace && !hasChoice && isAll) {
    const reason =
      "The profile changes nothing, as no file has a document that depends on one and this syntax chooses no files by it; name the profile's file with -p.";
    onWarning(new PropertyError("PROFILE", reason));
  }
  if (!hasChoice) return profiles;
  const settings = settingsOf(read);
  const isOverridden =
    profilesPlace && settings.some((it) => it.user && it.name === "spring.profiles.active");
  const { get } = pendingSettings(helper.createChild(), settings, { secrets });
  return helper.settle(() => springProfiles(get, isOverridden ? undefined : profiles), context);
}
