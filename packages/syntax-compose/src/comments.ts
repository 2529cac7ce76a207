import { formatOfName } from "@propertyhelper/property-files";

/** A YAML text with blanks in place of its comments, which Compose drops before it fills anything. */
export async function withoutYamlComments(text: string, path: string): Promise<string> {
  const isYaml = formatOfName(path.replace(/.*[/\\]/, "")) === "yaml" || /^(services|include):/m.test(text);
  if (!isYaml || !text.includes("#")) return text;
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
