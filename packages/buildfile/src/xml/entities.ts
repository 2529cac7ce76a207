import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { Place } from "../api/place.js";

/** An entity's text and, if that is a file's, the file and all that is written in it. */
export interface EntityText {
  text: string;
  file?: string;
  written?: string;
}

/** One that cannot be read is an error only where it is used. One that the caller withholds is none. */
export type Entity = EntityText | { error: PropertyError; withheld?: string };

/** What reading entities may touch. */
export interface EntityRules {
  /** The folders whose files may be included. */
  roots: string[];
  allowsAbsolute: boolean;
  access: { isWithheld(path: string): boolean; readText(path: string): Promise<string> };
  /** Hears of each element and entity, and throws at a limit. */
  budget: {
    addElement(depth: number, isFromEntity: boolean, place: Place): void;
    enterEntity(text: string, depth: number, place?: Place): void;
  };
}

const QUOTED = `"[^"]*"|'[^']*'`;
const DECLARATION = new RegExp(
  [
    "<!--.*?(?:-->|$)",
    String.raw`<!ENTITY\s+(%\s+)?([^\s"'>]+)\s+(?:(SYSTEM|PUBLIC\s+(?:${QUOTED}))\s+)?(${QUOTED})`,
    String.raw`%([^\s;%]+);`,
    QUOTED,
  ].join("|"),
  "gs",
);

/** The entities that a DOCTYPE declares itself, or through parameter entities. An external DTD is not read. */
export async function readEntities(
  doctype: string,
  file: string,
  rules: EntityRules,
): Promise<Map<string, Entity>> {
  const general = new Map<string, Entity>();
  const parameters = new Map<string, Entity>();

  async function declare(text: string, from: string, depth: number): Promise<void> {
    rules.budget.enterEntity(text, depth);
    for (const [, isParameter, name, isExternal, literal = "", used] of text.matchAll(DECLARATION)) {
      const table = isParameter ? parameters : general;
      const value = literal.slice(1, -1);
      if (name && !table.has(name)) {
        table.set(
          name,
          isExternal ? await readExternal(value, from, rules) : { text: replaceCharacterReferences(value) },
        );
      }
      const parameter = used && parameters.get(used);
      if (parameter && "error" in parameter) throw parameter.error;
      if (parameter) await declare(parameter.text, parameter.file ?? from, depth + 1);
    }
  }

  await declare(doctype, file, 0);
  return general;
}

function replaceCharacterReferences(value: string): string {
  return value.replace(/&#(x[\da-fA-F]+|\d+);/g, (whole, digits: string) => {
    const codePoint = Number(`0${digits}`);
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
  });
}

async function readExternal(
  id: string,
  from: string,
  { roots, allowsAbsolute, access }: EntityRules,
): Promise<Entity> {
  const refuse = (reason: string): { error: PropertyError } => ({
    error: new PropertyError("ENTITY", `The entity "${id}" ${reason}.`),
  });
  const advice = "allow its folder with --entity-root or the option entityRoot";
  try {
    const path = decodeURI(id.replace(/^file:(\/\/(?=\/))?/, ""));
    if (/^(\w[\w+.-]+:|\/\/)/.test(path))
      return refuse("is a URL, which is never read; save a copy beside the build file, and name that");
    if (isAbsolute(path) && !allowsAbsolute) return refuse(`is an absolute path; ${advice}`);
    const file = resolve(dirname(from), path);
    if (access.isWithheld(file)) return { ...refuse("may not be read"), withheld: file };
    // A link inside the folder may lead out of it.
    const isInside = (follow: (path: string) => string): boolean =>
      roots.some((root) => follow(file).startsWith(join(follow(root), sep)));
    if (!isInside(resolve) || !isInside(realpathSync))
      return refuse(`is outside the build file's folder; ${advice}`);
    const written = await access.readText(file);
    return {
      file,
      written,
      text: written.replace(/^<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/[^\n]/g, "")),
    };
  } catch (error) {
    return error instanceof PropertyError
      ? { error }
      : refuse("cannot be found; correct its path, or create the file");
  }
}
