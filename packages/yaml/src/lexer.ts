import { Lexer, type YAMLError } from "yaml";

/** The members of the library's lexer that its types hide. */
interface Internals {
  pos: number;
  /** How far the next line must be indented to go on with what is open. */
  indentNext: number;
  parseQuotedScalar(): Generator<string, string>;
  parseFlowCollection(): Generator<string, string>;
}

/** A quoted scalar after which its line may end. Where other text follows, the last quote more likely opens a scalar. */
const WHOLE_QUOTED = /(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*(?:''[^']*)*')[ \t]*(?:[\r\n#,\]}]|$)/sy;
const LINE_END = /[ \t]*[\r\n]/y;
const END_OF_ITEM = /\s*[,\]}]/y;
const PAIR = /\s*[\w.-]+:\s/y;

/**
 * The library's lexemes, but what stands in quotes or brackets may go on at any indent, as it may for Spring and Compose.
 * Where a closer seems to be missing, the indent still ends it, so that the error is about the right line.
 * @internal
 */
export function* lexemesOf(text: string): Generator<string> {
  const lexer = new Lexer();
  const internals = lexer as unknown as Internals;
  const openBrackets: string[] = [];
  let awaitsItem = false;

  function isNext(pattern: RegExp): boolean {
    pattern.lastIndex = internals.pos;
    return pattern.test(text);
  }

  function ignoreIndent(step: "parseQuotedScalar" | "parseFlowCollection", when: () => boolean): void {
    const strictStep = internals[step];
    function* lenientStep(): Generator<string, string> {
      const { indentNext } = internals;
      internals.indentNext = 0;
      const state = yield* strictStep.call(lexer);
      internals.indentNext ||= indentNext;
      return state;
    }
    internals[step] = () => (when() ? lenientStep() : strictStep.call(lexer));
  }

  // A pair in a list more likely belongs to the map around it.
  const isItemNext = (): boolean => awaitsItem && (openBrackets.at(-1) === "{" || !isNext(PAIR));

  ignoreIndent("parseQuotedScalar", () => isNext(WHOLE_QUOTED));
  ignoreIndent("parseFlowCollection", () => isNext(LINE_END) && (isItemNext() || isNext(END_OF_ITEM)));
  for (const lexeme of lexer.lex(text)) {
    if (lexeme === "[" || lexeme === "{") openBrackets.push(lexeme);
    if (lexeme === "]" || lexeme === "}") openBrackets.pop();
    if (!/^[\s#]/.test(lexeme)) awaitsItem = /^[,[{]$/.test(lexeme);
    yield lexeme;
  }
}

/**
 * Whether real files break this rule of YAML and still work: Maven's unquoted `@token@`, and a comment right after a quote.
 * @internal
 */
export function isTolerated({ code, message, pos: [start] }: YAMLError, text: string): boolean {
  if (code === "BAD_SCALAR_START") return /^@[\w.-]+@/.test(text.slice(start, start + 256));
  return message.startsWith("Comments must be separated");
}
