import { resolve, sep } from "node:path";
import { toBoolean } from "@propertyhelper/core";
import { fail, type Named, type Uncertainty, uncertainty } from "./place.js";
import type { TextDoubt, WrittenElement } from "./written-element.js";

/** An element with its placeholders expanded. Its methods take the names of attributes and children in lower case. */
export interface TaskElement extends Named {
  /** An attribute that is one placeholder has that value itself, such as the object of `${ant.refid:id}`. */
  attributes: Record<string, unknown>;
  text: string;
  /** Those that no `ant:if` or `ant:unless` turns off. */
  children: TaskElement[];
  readonly written: WrittenElement;
  /** Its name in lower case. */
  readonly kind: string;
  /** The names of its attributes. */
  readonly keys: string[];
  has(attribute: string): boolean;
  /** An attribute's value, of whatever type. */
  value(attribute: string): unknown;
  /** An attribute as text. */
  get(attribute: string): string | undefined;
  /** As `get`, but the build fails without it. */
  need(attribute: string): string;
  /** An attribute as one of Ant's booleans. */
  flag(attribute: string, fallback?: boolean): boolean;
  /** An attribute as a whole number. */
  integer(attribute: string): number | undefined;
  /** An attribute as an absolute path. */
  path(attribute: string): string | undefined;
  /** Makes a path absolute as Ant does: either slash separates, and by default it counts from the basedir. */
  resolve(path: string, from?: string): string;
  /** Its children of one name. */
  all(name: string): TaskElement[];
  /** Why an attribute is uncertain, or without one any of them. */
  doubtOf(attribute?: string): TextDoubt | undefined;
  /** Why it cannot be evaluated in full by what knows these attributes and children. `*` is any child. */
  beyond(attributes: string, children?: string): Uncertainty | undefined;
}

/** The one implementation of `TaskElement`. */
export class ExpandedElement implements TaskElement {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly attributes: Record<string, unknown> = {};
  text = "";
  readonly children: TaskElement[] = [];
  readonly #written: WrittenElement;
  readonly #basedir: string;
  readonly #values = new Map<string, unknown>();
  readonly #doubts = new Map<string, TextDoubt>();

  constructor(written: WrittenElement, basedir: string) {
    this.name = written.name;
    this.file = written.file;
    this.line = written.line;
    this.#written = written;
    this.#basedir = basedir;
  }

  setAttribute(name: string, value: unknown, doubt?: TextDoubt): void {
    Object.defineProperty(this.attributes, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
    this.#values.set(name.toLowerCase(), value);
    if (doubt) this.#doubts.set(name.toLowerCase(), doubt);
  }

  get written(): WrittenElement {
    return this.#written;
  }

  get kind(): string {
    return this.name.toLowerCase();
  }

  get keys(): string[] {
    return [...this.#values.keys()];
  }

  has(attribute: string): boolean {
    return this.#values.has(attribute);
  }

  value(attribute: string): unknown {
    return this.#values.get(attribute);
  }

  get(attribute: string): string | undefined {
    return this.#values.get(attribute)?.toString();
  }

  need(attribute: string): string {
    return this.get(attribute) ?? fail(this, `This <${this.name}> needs the attribute ${attribute}.`);
  }

  flag(attribute: string, fallback = false): boolean {
    return this.has(attribute) ? toBoolean(this.get(attribute)) === true : fallback;
  }

  integer(attribute: string): number | undefined {
    const text = this.get(attribute);
    if (text === undefined || /^[-+]?\d+$/.test(text)) return text === undefined ? undefined : Number(text);
    return fail(this, `The attribute ${attribute} of <${this.name}> must be a whole number.`);
  }

  path(attribute: string): string | undefined {
    const path = this.get(attribute);
    return path === undefined ? undefined : this.resolve(path);
  }

  resolve(path: string, from = this.#basedir): string {
    return resolvePath(path, from);
  }

  all(name: string): TaskElement[] {
    return this.children.filter((child) => child.kind === name);
  }

  doubtOf(attribute?: string): TextDoubt | undefined {
    return attribute === undefined ? [...this.#doubts.values()][0] : this.#doubts.get(attribute);
  }

  beyond(attributes: string, children = ""): Uncertainty | undefined {
    const known = ` id description taskname ${attributes} `;
    const attribute = this.keys.find((name) => !known.includes(` ${name} `));
    if (attribute) return uncertainty(this, `has the attribute ${attribute}, which is not evaluated`);
    const child = children !== "*" && this.children.find(({ kind }) => !children.split(" ").includes(kind));
    return child ? uncertainty(child, "is not evaluated") : undefined;
  }
}

/** A path as Ant reads it, where either slash separates. */
export const resolvePath = (path: string, from: string): string => resolve(from, path.replace(/[\\/]/g, sep));

/** Splits a path at `:` and `;`, but not after the letter of a Windows drive. */
export function splitPath(text: string, element: TaskElement): string[] {
  const item = sep === "\\" ? /(?:[a-z]:(?=[\\/]))?[^:;]+/gi : /[^:;]+/g;
  return (text.match(item) ?? []).map((path) => element.resolve(path.trim()));
}
