import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { readText, SourceText } from "@propertyhelper/property-files";
import { importFrom } from "./import.js";

/** The way from a config's root to one of its values. */
export type KeyPath = (string | number)[];

/** A config as it was read, not yet checked. */
export interface ConfigFile {
  content: unknown;
  /** Where a value stands. Only JSON tells the line. */
  placeOf(keys: KeyPath): ErrorDetails;
}

const NAMES = ["json", "mjs", "js", "ts"].map((ending) => `propertyhelper.config.${ending}`);

/** The nearest config in `folder` or above it. */
export function findConfig(folder: string): string | undefined {
  const found = NAMES.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (found) return found;
  const manifest = join(folder, "package.json");
  if (hasConfigKey(manifest)) return manifest;
  return dirname(folder) === folder ? undefined : findConfig(dirname(folder));
}

/** A broken manifest is our business only if it seems to hold our key. */
function hasConfigKey(manifest: string): boolean {
  let text = "";
  try {
    text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
    return text.includes('"propertyhelper"') && Object.hasOwn(JSON.parse(text.trim()), "propertyhelper");
  } catch {
    return /"propertyhelper"\s*:\s*\{/.test(text);
  }
}

export async function readConfig(path: string): Promise<ConfigFile> {
  const { text } = await readText(path);
  if (/\.[cm]?[jt]s$/i.test(path)) {
    const module = await importFrom(dirname(path), path).catch((error: PropertyError) => {
      throw error.with({ file: path });
    });
    return { content: module.default, placeOf: () => ({ file: path }) };
  }

  const { parseTree, findNodeAtLocation, getNodeValue, printParseErrorCode } = await import("jsonc-parser");
  const source = new SourceText(text);
  const at = (offset: number): ErrorDetails => ({ file: path, ...source.positionAt(offset) });
  const errors: Parameters<typeof parseTree>[1] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) {
    throw new PropertyError(
      "CONFIG",
      `not valid JSON (${printParseErrorCode(errors[0]?.error ?? 4)})`,
      at(errors[0]?.offset ?? 0),
    );
  }
  const root = basename(path) === "package.json" ? findNodeAtLocation(tree, ["propertyhelper"]) : tree;
  return {
    // The library's objects have no prototype, which delegates would not expect of their options.
    content: root && structuredClone(getNodeValue(root)),
    placeOf(keys) {
      const node = root && findNodeAtLocation(root, keys);
      return at((node?.parent?.type === "property" ? node.parent : node)?.offset ?? 0);
    },
  };
}

/** An error about one value of a config. */
export function configError(
  file: ConfigFile,
  keys: KeyPath,
  problem: string,
  cause?: unknown,
): PropertyError {
  const path = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return new PropertyError("CONFIG", `${path.slice(1) || "the config"}: ${problem}`, {
    ...file.placeOf(keys),
    cause,
  });
}
