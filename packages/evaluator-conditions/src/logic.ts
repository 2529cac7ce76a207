/** Evaluates `true` and `false` joined by `!`, `&` or `+`, `^` and `|`, in that precedence. Other text gives `undefined`. */
export function evaluateLogic(text: string): boolean | undefined {
  const term = /(!?)(true|false)(?:\s*([&+^|])\s*|$)/y;
  if (text === "true" || text === "false") return undefined;
  let or = false;
  let xor = false;
  let and = true;
  for (let match = term.exec(text); match; match = term.exec(text)) {
    const [, not, word, operator] = match;
    and &&= (word === "true") !== (not === "!");
    if (operator === "&" || operator === "+") continue;
    [xor, and] = [xor !== and, true];
    if (operator === "^") continue;
    [or, xor] = [or || xor, false];
    if (!operator) return or;
  }
  return undefined;
}
