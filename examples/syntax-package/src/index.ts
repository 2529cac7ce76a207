import { basename, dirname } from "node:path";
import { type PlaceholderExpander, PropertyError } from "@propertyhelper/core";
import type { Setting, Syntax } from "@propertyhelper/resolve";

/** Options of `pkgConfigSyntax`. */
export interface PkgConfigOptions {
  /** As `pkg-config --define-prefix`: a file in `X/lib/pkgconfig` has the `prefix` `X`, whatever it says. */
  definePrefix?: boolean;
}

/**
 * What a config and `--syntax` may give. They refuse any other option.
 * @public
 */
export const optionTypes = { definePrefix: "boolean" } as const;

/** A variable, as in `libdir=/usr/lib`, or a field, as in `Libs: -lz`. */
const DEFINITION = /^([\w.]+)\s*[=:]\s*(.*)$/;

const expander: PlaceholderExpander = {
  name: "pkg-config",
  triggers: "$",
  opener: "${",
  onUnset: "empty",
  readPlaceholder(text, pos) {
    if (!text.startsWith("${", pos.index)) return undefined;
    const end = text.indexOf("}", pos.index);
    if (end < 0) throw new PropertyError("SYNTAX", 'This placeholder has no "}".', { offset: pos.index });
    const name = text.slice(pos.index + 2, end);
    pos.index = end + 1;
    return name;
  },
};

/** The variables and the fields of pkg-config's `.pc` files. */
export default function pkgConfigSyntax({ definePrefix = false }: PkgConfigOptions = {}): Syntax {
  return {
    name: "pkg-config",
    delegates: expander,
    // Each file has variables of its own, so each is a claim by itself.
    claims: (names) => names.filter((name) => name.endsWith(".pc")).map((name) => ({ files: [name] })),
    parse({ path, text }, onWarning) {
      if (!path.endsWith(".pc")) return undefined;
      const folder = dirname(path);
      const movesPrefix = definePrefix && basename(folder) === "pkgconfig";
      const settings = [literal("pcfiledir", folder, 1), literal("pc_sysrootdir", "/", 1)];
      for (const { content, line } of linesOf(text)) {
        const [, name, value = ""] = DEFINITION.exec(content) ?? [];
        if (name === undefined)
          onWarning(
            new PropertyError("SYNTAX", 'This line is skipped, as it has no "=" or ":" after a name.', {
              line,
            }),
          );
        else if (name === "prefix" && movesPrefix)
          settings.push(literal(name, dirname(dirname(folder)), line));
        else settings.push({ name, value, line, syntax: { inOrder: true } });
      }
      return settings;
    },
  };
}

/** A path is data, even if it holds a `${`. */
const literal = (name: string, value: string, line: number): Setting => ({
  name,
  value,
  line,
  syntax: { isLiteral: true },
});

/** The lines that say something, without comments. One that ends in a backslash is joined to the next. */
function* linesOf(text: string): Generator<{ content: string; line: number }> {
  let line = 1;
  for (const written of text.replace(/\r\n?/g, "\n").split(/(?<!\\)\n/)) {
    const content = written
      .replace(/\\\n[ \t]*/g, "")
      .replace(/(?<!\\)#.*/, "")
      .replaceAll("\\#", "#")
      .trim();
    if (content) yield { content, line };
    line += written.split("\n").length;
  }
}
