// What someone would write by hand for this one syntax. No framework can do less.

export function flatFloor(text, values) {
  let output = "";
  let copied = 0;
  for (let start = text.indexOf("${"); start >= 0; start = text.indexOf("${", copied)) {
    const end = text.indexOf("}", start + 2);
    output +=
      text.slice(copied, start) + (values.get(text.slice(start + 2, end)) ?? text.slice(start, end + 1));
    copied = end + 1;
  }
  return output + text.slice(copied);
}

export function nestedFloor(text, values) {
  const enclosing = [];
  let output = "";
  let copied = 0;
  for (;;) {
    const start = text.indexOf("${", copied);
    const end = enclosing.length ? text.indexOf("}", copied) : -1;
    if (end >= 0 && (start < 0 || end < start)) {
      output = enclosing.pop() + values.get(output + text.slice(copied, end));
      copied = end + 1;
    } else if (start >= 0) {
      enclosing.push(output + text.slice(copied, start));
      output = "";
      copied = start + 2;
    } else return output + text.slice(copied);
  }
}

const isNameCode = (code) =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;

/** The index of the `}` that balances every `{` after `from`. */
function balanced(text, from) {
  for (let index = from, depth = 1; index < text.length; index++) {
    depth += text[index] === "{" ? 1 : text[index] === "}" ? -1 : 0;
    if (!depth) return index;
  }
  return -1;
}

export function shellFloor(text, values, dialect) {
  let output = "";
  let copied = 0;
  for (let start = text.indexOf("$"); start >= 0; start = text.indexOf("$", copied)) {
    const isEscaped = dialect === "dotenv" && text[start - 1] === "\\";
    output += text.slice(copied, isEscaped ? start - 1 : start);
    const hasBraces = text[start + 1] === "{";
    const from = start + (hasBraces ? 2 : 1);
    let end = from;
    while (isNameCode(text.charCodeAt(end))) end++;
    if (isEscaped || end === from) {
      output += "$";
      copied = start + (dialect !== "envsubst" && !isEscaped && text[start + 1] === "$" ? 2 : 1);
      continue;
    }
    const value = values.get(text.slice(from, end));
    const close = hasBraces && text[end] !== "}" ? balanced(text, end) : end;
    output += value || (close > end ? shellFloor(text.slice(end + 2, close), values, dialect) : "");
    copied = hasBraces ? close + 1 : end;
  }
  return output + text.slice(copied);
}

export function springFloor(text, values) {
  let output = "";
  let copied = 0;
  for (let start = text.indexOf("${"); start >= 0; start = text.indexOf("${", copied)) {
    if (text[start - 1] === "\\") {
      output += `${text.slice(copied, start - 1)}\${`;
      copied = start + 2;
      continue;
    }
    const close = balanced(text, start + 2);
    const body = text.slice(start + 2, close);
    let value = values.get(body);
    if (value === undefined) {
      const colon = body.indexOf(":");
      value = values.get(springFloor(body.slice(0, colon), values)) ?? body.slice(colon + 1);
    }
    output += text.slice(copied, start) + springFloor(value, values);
    copied = close + 1;
  }
  return output + text.slice(copied);
}
