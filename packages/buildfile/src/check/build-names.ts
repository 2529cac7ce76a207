import { PropertyError } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import { NAME_SETTERS, OUTPUT } from "../ant/vocabulary.js";
import { type Uncertainty, uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import { resolvePath } from "../api/task-element.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";
import { sourceFileOf, writtenPrefixOf } from "./sources.js";
import type { Spellings } from "./spellings.js";

/** What Ant and the JVM supply. */
export const BUILT_IN =
  `basedir ant.file ant.home ant.version ant.library.dir ant.core.lib ant.java.version ant.project.name
  ant.project.default-target ant.project.invoked-targets java.home java.version java.vendor java.class.path java.io.tmpdir
  java.library.path java.vm.name java.vm.version java.vm.vendor java.specification.version java.runtime.version os.name os.arch
  os.version user.name user.home user.dir user.language user.country user.timezone file.encoding file.separator path.separator
  line.separator`.split(/\s+/);

const DATES = ["DSTAMP", "TSTAMP", "TODAY"];

/** Elements whose `property` is one to read. */
const TESTS = /^(isset|ispropertytrue|ispropertyfalse|ispropertygreaterthan|ispropertylessthan)$/;

/** Whether a name is these pieces with anything between them. */
function fits(name: string, pieces: readonly string[]): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let end = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const start = name.indexOf(piece, end);
    if (start < 0) return false;
    end = start + piece.length;
  }
  return end <= name.length - last.length;
}

/** All that a build could set, or tests for, whichever of its targets run. */
export class BuildNames {
  readonly names = new Set<string>();
  /** The names that the build tests or declares, and need not set. A use is no typo, but none is suggested. */
  readonly guarded = new Set<string>();
  /** The prefixes of sources that cannot be read. A name under one is taken to be set, unless it looks like a typo. */
  readonly openPrefixes = new Set<string>();
  /** By prefix, the first task that loads a property file which is not there, as a private one is not in a clone. */
  readonly absentFiles = new Map<string, Uncertainty>();
  readonly ids = new Set<string>();
  /** The entries of each property file that could be found. */
  readonly settings = new Map<string, Setting[]>();
  /** For each name that is known only in part, the pieces between its placeholders. */
  readonly #patterns: string[][] = [];
  readonly #spellings: Spellings;
  readonly #context: TaskContext;

  private constructor(spellings: Spellings, context: TaskContext) {
    this.#context = context;
    this.#spellings = spellings;
  }

  static async of(
    elements: readonly WrittenElement[],
    spellings: Spellings,
    context: TaskContext,
  ): Promise<BuildNames> {
    const known = new BuildNames(spellings, context);
    for (const name of [...BUILT_IN, ...context.helper.getPropertyNames()]) known.names.add(name);
    for (const element of elements) {
      known.#addGuards(element);
      known.#addOutputs(element);
      await known.#addSources(element);
    }
    return known;
  }

  /** Whether a name is known, or fits one that is known only in part. */
  has(name: string): boolean {
    return (
      this.names.has(name) || this.guarded.has(name) || this.#patterns.some((pieces) => fits(name, pieces))
    );
  }

  #add(written: string | undefined, to = this.names): void {
    for (const name of written === undefined ? [] : this.#spellings.of(written)) {
      if (!/[$@]\{/.test(name)) to.add(name);
      else if (to !== this.ids) this.#addPattern(name.split(/[$@]\{[^}]*(?:\}+|$)/));
    }
  }

  /** A name of which nothing is written out would excuse every typo. */
  #addPattern(pieces: string[]): void {
    if (/\w/.test(pieces.join(""))) this.#patterns.push(pieces);
  }

  #addGuards(element: WrittenElement): void {
    const tests = [
      "if",
      "unless",
      ...(TESTS.test(element.name) ? ["property"] : []),
      ...(/^(local|assert)$/.test(element.name) ? ["name"] : []),
    ].map((it) => rawAttribute(element, it));
    for (const test of [...tests, ...element.gates.map(({ value }) => value)])
      this.#add(test?.replace(/^\$\{([^${}]*)\}$/, "$1"), this.guarded);
  }

  #addOutputs(element: WrittenElement): void {
    const { name, attributes, text, children } = element;
    const prefix = writtenPrefixOf(element);
    const namesIt = /^(property|param)$/.test(name) || NAME_SETTERS.has(name);
    for (const [key, value] of attributes) {
      const attribute = key.toLowerCase();
      const isOutput = OUTPUT.test(attribute) && !TESTS.test(name);
      const isRead = attribute === "inputproperty" || name === "replacefilter";
      if (isOutput || (namesIt && attribute === "name") || (name === "foreach" && attribute === "param"))
        this.#add(value, isRead ? this.guarded : this.names);
      if (name === "entry" && attribute === "key") this.#add(value);
      if (attribute === "return") for (const item of value.split(",")) this.#add(item.trim());
      if (attribute.endsWith("id") && !attribute.endsWith("refid")) this.#add(value, this.ids);
      if (attribute === "torefid") this.#add(value, this.ids);
    }
    if (name === "name") this.#add(text.trim());
    if (name === "buildnumber") this.#add("build.number");
    if (name === "tstamp")
      for (const it of [...DATES, ...children.map((format) => rawAttribute(format, "property"))])
        this.#add(prefix + it);
    for (const [, property] of text.matchAll(/(?:set\w{0,20}Property\s*\(|properties\s*\[)\s*["']([^"']*)/g))
      this.#add(property);
  }

  async #addSources(element: WrittenElement): Promise<void> {
    const { name } = element;
    const attribute = (key: string): string | undefined => rawAttribute(element, key);
    const prefix = writtenPrefixOf(element);
    const environment = attribute("environment") ?? attribute("runtime");
    if (name === "property" && environment !== undefined)
      return this.#add(`${environment.replace(/\.$/, "")}.\${any}`);
    const isLoader = /^(property|param|loadproperties|var)$/.test(name);
    const written = sourceFileOf(element);
    const paths = this.#spellings.of(written ?? "").map((it) => resolvePath(it, this.#context.basedir));
    const found =
      written === undefined ? [] : paths.filter((path) => this.#context.disk.stat(path)?.isFile());
    for (const path of isLoader ? found : []) await this.#addFile(path, prefix);
    for (const path of isLoader ? [] : found) {
      const text = Buffer.from(this.#context.disk.readBytes(path)).toString();
      for (const tag of new Set(text.match(/(?<=<)[\w:.-]+/g)))
        for (const tail of ["", ".${any}", "(${any}"]) this.#add(prefix + tag + tail, this.guarded);
    }
    // What stands under the prefix of a source that cannot be read may be anything.
    if (found.length || !(isLoader || name === "xmlproperty")) return;
    for (const spelling of this.#spellings.of(prefix)) {
      const start = spelling.split(/[$@]\{/)[0] || spelling;
      if (prefix) this.openPrefixes.add(start);
      if (written !== undefined && !this.absentFiles.has(start))
        this.absentFiles.set(start, uncertainty(element, "reads a file that is not there"));
    }
  }

  async #addFile(path: string, prefix: string): Promise<void> {
    try {
      const settings = await this.#context.disk.readSettings(path, { isXml: path.endsWith(".xml") });
      for (const setting of settings) {
        this.#add(prefix + setting.name);
        // The file's own values know it without the prefix.
        this.#add(setting.name, this.guarded);
        this.#spellings.addValue(prefix + setting.name, String(setting.value));
      }
      this.settings.set(path, settings);
    } catch (error) {
      // A file that cannot be parsed is reported when its task runs.
      if (!(error instanceof PropertyError) || error.code === "LIMIT") throw error;
    }
  }
}
