import { formatOfName, isEnvExample } from "@propertyhelper/property-files";
import type { Claim } from "@propertyhelper/resolve";
import { envFileNames } from "./files.js";

/** What only starts like a mode's file: an editor's copy, an encrypted file, a schema, a note or code. */
const OTHER_FILE =
  /~$|\.(swp|bak|old|orig|enc|encrypted|gpg|age|vault|keys|me|schema|md|txt|patch|diff|j2|erb|sh|php|py|[cm]?[jt]s)$/i;

const isModeFile = (name: string): boolean =>
  name.startsWith(".env.") && formatOfName(name) === "env" && !OTHER_FILE.test(name) && !isEnvExample(name);

/** Claims the `.env` files of a folder, once with no mode and once for each mode that has a file. */
export function claimFiles(names: readonly string[]): Claim[] {
  const examples = names.filter(isEnvExample);
  const modes = names
    .filter(isModeFile)
    .map((name) => name.slice(".env.".length).replace(/(^|\.)local$/, ""));
  return Array.from(new Set(["", ...modes]), (mode) => ({
    files: envFileNames(mode).filter((name) => names.includes(name)),
    examples,
  })).filter(({ files }) => files.length || examples.length);
}
