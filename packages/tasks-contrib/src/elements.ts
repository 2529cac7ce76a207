import type { Place, WrittenElement } from "@propertyhelper/buildfile";
import { PropertyError } from "@propertyhelper/core";

/** Fails the build. */
export function fail({ file, line }: Place, reason: string): never {
  throw new PropertyError("BUILD", reason, { file, line });
}

/** The children that have one of these names. */
export const childrenNamed = ({ children }: WrittenElement, ...names: string[]): WrittenElement[] =>
  children.filter(({ name }) => names.includes(name.toLowerCase()));

/** The children that have none of these names. */
export const childrenBesides = ({ children }: WrittenElement, ...names: string[]): WrittenElement[] =>
  children.filter(({ name }) => !names.includes(name.toLowerCase()));

/** Trims as Java does: every character up to the space. */
export const trim = (text: string): string =>
  text.slice(text.search(/[^\0- ]|$/), text.search(/(?<![\0- ])[\0- ]*$/));
