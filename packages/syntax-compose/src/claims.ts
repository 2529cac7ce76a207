import { isEnvExample } from "@propertyhelper/property-files";
import type { Claim } from "@propertyhelper/resolve";

const COMPOSE_FILE = /^(docker-)?compose.*\.ya?ml$/;

/** Claims the Compose files of a folder, with the `.env` beside them. */
export function claimFiles(names: readonly string[]): Claim[] {
  // Composer's own files start with the same letters.
  const templates = names.filter((name) => COMPOSE_FILE.test(name) && !name.startsWith("composer"));
  const files = names.filter((name) => name === ".env");
  return templates.length ? [{ templates, files, examples: names.filter(isEnvExample) }] : [];
}
