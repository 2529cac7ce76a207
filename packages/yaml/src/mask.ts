import { type Placeholder, PropertyError, type PropertyHelper } from "@propertyhelper/core";

/**
 * The text with the punctuation of its placeholders blanked out, so that YAML takes `${A:-a: b}` or `{{ a }}` for one
 * word. Every index stays as it is. So do quotes, backslashes and comments, which are YAML's inside a placeholder too.
 */
export function maskPlaceholders(helper: PropertyHelper, text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => {
    let masked = "";
    for (const { start, end } of placeholdersIn(helper, line)) {
      const written = line.slice(start, end);
      if (!/[ \t]#/.test(written))
        masked += line.slice(masked.length, start) + written.replace(/[^\w"'\\]/g, "_");
    }
    return masked + line.slice(masked.length);
  });
}

/** Those before the first syntax error, which may stand in a comment. In a scalar, it is met again when that is filled. */
function placeholdersIn(helper: PropertyHelper, line: string): Placeholder[] {
  try {
    return helper.placeholders(line);
  } catch (error) {
    if (!(error instanceof PropertyError) || error.offset === undefined) throw error;
    return error.offset < line.length ? placeholdersIn(helper, line.slice(0, error.offset)) : [];
  }
}
