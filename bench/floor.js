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
