import type { YamlScalar } from "@propertyhelper/property-files";

const INTEGER = /^([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|[1-9]\d*|0)$/i;
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;

/** The text that a container gets for a scalar. Compose reads `010`, `1.10` and `True` by their type, and writes them anew. */
export function scalarText({ text, isPlain, tag, name }: YamlScalar): string {
  if (!isPlain || tag?.endsWith(":str") || name === undefined) return text;
  if (/^(True|TRUE|False|FALSE)$/.test(text)) return text.toLowerCase();
  if (!/^[-+.\d]/.test(text)) return text;
  if (/^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?$/.test(text))
    return `${text.slice(0, 10)} ${text.slice(11, 19) || "00:00:00"} +0000 UTC`;
  const number = text.replaceAll("_", "");
  return integerText(number) ?? floatText(number) ?? text;
}

function integerText(number: string): string | undefined {
  const [, sign, digits] = INTEGER.exec(number) ?? [];
  if (!digits || digits.length > 66) return undefined;
  const size = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  return size < 2n ** 64n ? `${sign === "-" ? sign : ""}${size}` : undefined;
}

/** Go writes an exponent, of two digits or more, from a million up and below 0.0001. */
function floatText(number: string): string | undefined {
  const value = Number(number);
  if (!FLOAT.test(number) || !Number.isFinite(value)) return undefined;
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e6)) return String(value);
  return value.toExponential().replace(/(?<=e[-+])\d$/, "0$&");
}
