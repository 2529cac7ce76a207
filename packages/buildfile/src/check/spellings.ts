import type { PropertyHelper } from "@propertyhelper/core";
import { ExpandedElement, type TaskElement } from "../api/task-element.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";

/** A text with several variable parts has the product of their spellings. */
const MOST_SPELLINGS = 200;
const MOST_ROUNDS = 6;

/** Works out what a text with placeholders and macro attributes could come to, from the values written in the build. */
export class Spellings {
  /** By `${name}` or `@{name}`, the texts that it is given anywhere. */
  readonly #values = new Map<string, Set<string>>();
  readonly #helper: PropertyHelper;
  readonly #stored: Set<string>;

  constructor(elements: readonly WrittenElement[], helper: PropertyHelper) {
    this.#helper = helper;
    this.#stored = new Set(helper.getPropertyNames());
    const macros = new Set(
      elements.flatMap((it) => (it.name === "macrodef" ? (rawAttribute(it, "name") ?? []) : [])),
    );
    for (const element of elements) {
      const attribute = (key: string): string | undefined => rawAttribute(element, key);
      const items = attribute("list")?.split(attribute("delimiter") ?? ",") ?? [];
      if (/^(property|param|var)$/.test(element.name))
        this.#add(`\${${attribute("name")}}`, attribute("value") ?? attribute("location"));
      if (element.name === "attribute")
        this.#add(`@{${attribute("name")?.toLowerCase()}}`, attribute("default"));
      if (element.name === "for")
        for (const item of items) this.#add(`@{${attribute("param")?.toLowerCase()}}`, item.trim());
      if (element.name === "foreach")
        for (const item of items) this.#add(`\${${attribute("param")}}`, item.trim());
      if (macros.has(element.name))
        for (const [key, value] of element.attributes) this.#add(`@{${key.toLowerCase()}}`, value);
    }
  }

  addValue(property: string, value: string): void {
    this.#add(`\${${property}}`, value);
  }

  /** The texts that `written` could come to. A part for which nothing is known stays as it is. */
  of(written: string): string[] {
    let texts = [written];
    for (let round = 0; round < MOST_ROUNDS && texts.some((text) => /[$@]\{/.test(text)); round++) {
      texts = [...new Set(texts.flatMap((text) => this.#fillOne(text)))];
      if (texts.length > MOST_SPELLINGS) return [...texts.slice(0, MOST_SPELLINGS), written];
    }
    return texts;
  }

  /** An element with each attribute that can come to only one text filled in. */
  elementOf(written: WrittenElement, basedir: string): TaskElement {
    const element = new ExpandedElement(written, basedir);
    for (const [name, value] of written.attributes) {
      const [only = value, second] = this.of(value);
      element.setAttribute(name, second === undefined ? only : value);
    }
    element.text = written.text;
    for (const child of written.children) element.children.push(this.elementOf(child, basedir));
    return element;
  }

  #fillOne(text: string): string[] {
    for (const { 0: whole, 1: name = "", index } of text.length < 1000
      ? text.matchAll(/[$@]\{([^${}@]*)\}/g)
      : []) {
      const isMacro = whole[0] === "@";
      const actual = isMacro ? undefined : this.#actualValue(name);
      const values =
        actual === undefined
          ? [...(this.#values.get(isMacro ? whole.toLowerCase() : whole) ?? [])].filter((it) => it !== whole)
          : [actual];
      if (values.length)
        return values.map((value) => text.slice(0, index) + value + text.slice(index + whole.length));
    }
    return [text];
  }

  /** Only what is stored, so that no secret store is asked. */
  #actualValue(name: string): string | undefined {
    const value = this.#stored.has(name) ? this.#helper.getProperty(name) : undefined;
    return typeof value === "string" ? value : undefined;
  }

  #add(key: string, value: string | undefined): void {
    if (value !== undefined) this.#values.set(key, (this.#values.get(key) ?? new Set<string>()).add(value));
  }
}
