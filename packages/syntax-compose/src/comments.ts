import { formatOfName } from "@propertyhelper/property-files";

/** A text with blanks in place of its comments, if it is YAML. */
export async function withoutComments(text: string, path: string): Promise<string> {
  const format = formatOfName(path.replace(/.*[/\\]/, ""));
  if (!(format === "yaml" || /^(services|include):/m.test(text)) || !text.includes("#")) return text;
  const { CST, Lexer } = await import("yaml");
  const pieces: string[] = [];
  let isScalar = false;
  for (const lexeme of new Lexer().lex(text)) {
    // The lexer announces a scalar, whose text may start with a # too, and marks a few places by control characters.
    const type: string | null = isScalar ? null : CST.tokenType(lexeme);
    isScalar = type === "scalar";
    if (type === "comment") pieces.push(" ".repeat(lexeme.length));
    else if (!isScalar && type !== "doc-mode" && type !== "flow-error-end") pieces.push(lexeme);
  }
  return pieces.join("");
}
