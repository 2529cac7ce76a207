const UNDERSCORE = 95;

const isLetter = (code: number): boolean => (code >= 65 && code <= 90) || (code >= 97 && code <= 122);
const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** Where the variable's name that starts at `from` ends. If none starts there, that is `from`. */
export function nameEnd(text: string, from: number): number {
  let index = from;
  for (; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (!(isLetter(code) || code === UNDERSCORE || (isDigit(code) && index > from))) break;
  }
  return index;
}
