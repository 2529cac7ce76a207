export { type CheckOptions, checkDelegate } from "./delegate.js";
export { checkSyntax, type SyntaxExamples } from "./syntax.js";
