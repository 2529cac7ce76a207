import { formatOfName } from "@propertyhelper/property-files";

/** The lexemes whose line breaks YAML folds into spaces. A block scalar's header says whether it does. */
const FOLDED = ["single-quoted-scalar", "double-quoted-scalar"];

/**
 * A YAML text as Compose sees it before it fills anything: with blanks in place of its comments, and of the line
 * breaks that YAML folds.
 */
export async function withoutYamlComments(text: string, path: string): Promise<string> {
  const isYaml = formatOfName(path.replace(/.*[/\\]/, "")) === "yaml" || /^(services|include):/m.test(text);
  if (!isYaml || !/#|\$\{/.test(text)) return text;
  const { CST, Lexer } = await import("yaml");
  const pieces: string[] = [];
  let isScalar = false;
  let header = "";
  for (const lexeme of new Lexer().lex(text)) {
    // The lexer announces a scalar, whose text may start with a # too, and marks a few places by control characters.
    const type: string | null = isScalar ? null : CST.tokenType(lexeme);
    const isFolded = isScalar ? !header.startsWith("|") : FOLDED.includes(type ?? "");
    if (isScalar || type === "block-scalar-header") header = isScalar ? "" : lexeme;
    isScalar = type === "scalar";
    if (type === "comment") pieces.push(" ".repeat(lexeme.length));
    else if (isFolded) pieces.push(folded(lexeme));
    else if (!isScalar && type !== "doc-mode" && type !== "flow-error-end") pieces.push(lexeme);
  }
  return pieces.join("");
}

/** A line break stays where an empty line follows it, and at the end. */
const folded = (scalar: string): string =>
  scalar.replace(/(?<=\S[ \t]{0,80})\r?\n(?=[ \t]*\S)/g, (lineEnd) => " ".repeat(lineEnd.length));
