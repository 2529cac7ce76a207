import { PropertyError } from "@propertyhelper/core";
import { selectionOf } from "../ant/written-files.js";
import { fail, failToFind, uncertainty, WITHHELD } from "../api/place.js";
import type { Disk, FileSelection, FileStats } from "../api/task.js";
import type { Step } from "./step.js";

/** The disk as one step sees it. */
export function diskFor(step: Step): Disk {
  const { build } = step.project;
  const { element } = step.situation;

  function stat(path: string, orBelow?: boolean | FileSelection): FileStats | undefined {
    if (build.access.isWithheld(path)) return void step.suspect(uncertainty(element, WITHHELD));
    const stats = build.access.stat(path);
    step.suspect(build.written.changed(path, { isMissing: !stats, orBelow }));
    return stats;
  }

  function readBytes(path: string): Buffer {
    const stats = stat(path);
    // A device or a pipe might never end.
    if (!stats) failToFind(element, path);
    if (!stats.isFile()) fail(element, `The path ${path} is not a file. Give the path of one.`);
    build.access.checkSize(path, stats.size);
    build.budget.spend(stats.size, element);
    const unsaved = build.access.open(path);
    if (unsaved !== undefined) return Buffer.from(unsaved);
    try {
      return build.access.readBytes(path);
    } catch (error) {
      if (error instanceof PropertyError) throw error;
      return fail(
        element,
        `The build cannot read ${path} (${(error as NodeJS.ErrnoException).code}). Check its permissions.`,
      );
    }
  }

  function decode(bytes: Buffer, encoding: string): string {
    // The web's name for this is that of Windows-1252, which Java's is not.
    if (/^(iso[-_]?8859[-_]1|latin1)$/i.test(encoding)) return bytes.toString("latin1");
    try {
      const isBigEndian = /^utf-?16$/i.test(encoding) && bytes[0] !== 0xff;
      const decoder = new TextDecoder(isBigEndian ? "utf-16be" : encoding, {
        fatal: true,
        ignoreBOM: !/^utf-?16$/i.test(encoding),
      });
      if (
        decoder.encoding === "windows-1252" &&
        bytes.some((byte) => byte > 0x7f && (byte < 0xa0 || !/1252/.test(encoding)))
      )
        throw Error();
      return decoder.decode(bytes);
    } catch {
      step.suspect(uncertainty(element, `reads a file that only Java can decode as ${encoding}`));
      return bytes.toString();
    }
  }

  return {
    stat,
    readBytes,
    readText(resource, encoding = "utf-8") {
      if ("text" in resource) return resource.text;
      const bytes = readBytes(resource.path);
      return build.access.open(resource.path) ?? decode(bytes, encoding);
    },
    async readSettings(file, { isXml, encoding = build.options.encoding } = {}) {
      if (!stat(file) && build.access.isWithheld(file)) return [];
      const settings = await build.readSettings(file, isXml ? "xml" : "properties", encoding);
      build.budget.step(element, 1 + settings.length / 1024);
      return [...settings];
    },
    countParsed: (text) => build.access.countParsed(text, element.file),
    mightWrite(path, cause, onlyMade) {
      build.budget.step(element, 1 / 16);
      if (!onlyMade) build.written.add(path, cause);
      else if (typeof path === "string") build.written.addFolder(path, cause);
      else build.written.add({ ...selectionOf(path), only: "new" }, cause);
    },
    get defaultExcludes() {
      step.suspect(build.defaultExcludes.doubt);
      return build.defaultExcludes.patterns;
    },
    set defaultExcludes(patterns) {
      build.defaultExcludes = {
        patterns: step.isReal ? patterns : build.defaultExcludes.patterns,
        doubt: step.doubt,
      };
    },
  };
}
