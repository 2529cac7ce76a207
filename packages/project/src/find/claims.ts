import { join, resolve } from "node:path";
import { type PreparedConfig, prepareConfig } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import type { Claim, Syntax } from "@propertyhelper/resolve";
import type { Reader } from "../reader.js";
import type { Listing } from "./walk.js";

/** A claim whose paths are absolute. */
export interface PlacedClaim extends Claim {
  /** The folder of the project that it belongs to. */
  home: string;
}

/** A plugin that never finishes loading must not stop the other projects. */
const SECONDS_TO_LOAD = 10;

/** Loads a config, or without one a syntax by its name. */
export function prepare(
  { config, syntax }: { config?: string; syntax?: string },
  reader: Reader,
): Promise<PreparedConfig> {
  if (!config) return prepareConfig({ ...reader.loading, path: false, syntax });
  return new Promise((resolve, reject) => {
    const reason = `The config has not loaded in ${SECONDS_TO_LOAD} seconds; let its plugins wait when they are asked, and not when they are imported.`;
    const timer = setTimeout(
      () => reject(new PropertyError("CONFIG", reason, { file: config })),
      SECONDS_TO_LOAD * 1000,
    );
    prepareConfig({ ...reader.loading, path: config })
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** What a syntax makes of the files in a folder. */
export async function claimsIn(
  { folder, names }: Listing,
  syntax: Syntax,
  reader: Reader,
): Promise<PlacedClaim[]> {
  const read = (name: string): Promise<string> => reader.read(join(folder, name));
  const placed = (name: string): string => resolve(folder, name);
  return ((await syntax.claims?.(names, { folder, read })) ?? []).map((claim) => ({
    ...claim,
    files: (claim.files ?? []).map(placed),
    templates: claim.templates?.map(placed),
    examples: claim.examples?.map(placed),
    buildFile: claim.buildFile && placed(claim.buildFile),
    folder: claim.folder && placed(claim.folder),
    home: placed(claim.folder ?? "."),
  }));
}

/** Every file that a claim names. */
export function filesOf({ templates = [], files = [], examples = [], buildFile }: Claim): string[] {
  return [...templates, ...(buildFile ? [buildFile] : []), ...files, ...examples];
}
