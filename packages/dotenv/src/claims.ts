import { formatOfName, isEnvExample } from "@propertyhelper/property-files";
import type { Claim, Syntax } from "@propertyhelper/resolve";
import { envFileNames } from "./files.js";

/** What only starts like a mode's file: an editor's copy, an encrypted file, a schema, a note or code. */
const OTHER_FILE =
  /~$|\.(swp|bak|old|orig|enc|encrypted|gpg|age|vault|keys|me|schema|md|txt|patch|diff|j2|erb|sh|php|py|[cm]?[jt]s)$/i;

const isModeFile = (name: string): boolean =>
  name.startsWith(".env.") && formatOfName(name) === "env" && !OTHER_FILE.test(name) && !isEnvExample(name);

/** The frameworks that read `.env` files by rules of their own: a file that only they have, and their packages. */
const FRAMEWORKS: [name: string, file: string, packages: RegExp][] = [
  ["Laravel", "artisan", /"laravel\/(lumen-)?framework"\s*:/],
  ["Symfony", "symfony.lock", /"symfony\/(dotenv|framework-bundle)"\s*:/],
];

/** Claims the `.env` files of a folder. Those of a framework are not judged by dotenv's rules. */
export const claimFiles: NonNullable<Syntax["claims"]> = async (names, { read }) => {
  const claims = claimsByMode(names);
  const manifest = claims.length && names.includes("composer.json") ? await read("composer.json") : "";
  const [framework] =
    FRAMEWORKS.find(([, file, packages]) => names.includes(file) || packages.test(manifest)) ?? [];
  if (!framework || !claims.length) return claims;
  const files = new Set(claims.flatMap(({ files = [], examples = [] }) => [...files, ...examples]));
  const unchecked = `The .env files of this folder are not checked, as ${framework} reads them by rules of its own.`;
  return [{ files: [...files], unchecked }];
};

/** One claim with no mode, and one for each mode that has a file. */
function claimsByMode(names: readonly string[]): Claim[] {
  const examples = names.filter(isEnvExample);
  const modes = names
    .filter(isModeFile)
    .map((name) => name.slice(".env.".length).replace(/(^|\.)local$/, ""));
  return Array.from(new Set(["", ...modes]), (mode) => ({
    files: envFileNames(mode).filter((name) => names.includes(name)),
    examples,
  })).filter(({ files }) => files.length || examples.length);
}
