import { PropertyError } from "@propertyhelper/core";
import type { SourceContext } from "@propertyhelper/resolve";
import type { Item } from "./document.js";
import {
  type Bases,
  candidatesAt,
  type FoundFile,
  filesOf,
  hasFolder,
  isTaken,
  parseLocation,
} from "./locations.js";

/** How far the loading has come. */
export interface Round {
  /** `undefined` in the first round, which reports nothing, as the second meets every import again. */
  profiles: readonly string[] | undefined;
  configNames: readonly string[];
}

/** The local files that one entry of `spring.config.import` stands for, the weakest first. */
export function importedFiles(
  { text, ...place }: Item,
  bases: Bases,
  { profiles, configNames }: Round,
  { faultsOnly, onWarning }: SourceContext,
): FoundFile[] {
  function warn(reason: string): [] {
    if (profiles && !faultsOnly) onWarning(new PropertyError("IMPORT", reason, place));
    return [];
  }

  const group = text.split(";").flatMap((written) => {
    const { isOptional, scheme, path } = parseLocation(written.trim());
    // The rest of an address may hold a password.
    if (path === undefined)
      return warn(
        `This ${scheme} import is not a local file, so spring.config.import does not follow it; give its values with -p or -D.`,
      );
    // A check lists the unset name itself, among those that must come from outside.
    if (faultsOnly && path.includes("${")) return [];
    if (/@[\w.-]+@/.test(path))
      return warn(
        "The @...@ in this import is not filled here, as Maven does that in the build, so it is not followed; read the files in target/classes.",
      );
    const candidates = path.includes("${") ? [] : candidatesAt(scheme, path, bases, configNames);
    const isThere =
      candidates && (/[/\\]$/.test(path) ? hasFolder(candidates) : filesOf(candidates, []).length);
    if (isThere || isOptional) return candidates ?? [];
    if (candidates && scheme === "classpath:")
      return warn(
        `The import classpath:${path} is not in this folder, so it is not followed; if a library holds it, give its values with -p.`,
      );
    const lack =
      candidates && isTaken(candidates) ? "is not a regular file; name one" : "does not exist; create it";
    const remedy = candidates
      ? `${lack}, or write "optional:" before it`
      : 'has no ending that Spring reads; add a hint such as "[.properties]", or a "/" for a folder';
    const error = new PropertyError("IMPORT", `The import ${path} ${remedy}.`, place);
    // A repository may lack a file that the deployment brings, and the rest is still worth a check.
    if (!faultsOnly || !candidates || scheme !== "file:") throw error;
    if (profiles) onWarning(error);
    return [];
  });
  return filesOf(group, profiles ?? []);
}
