import type { YamlScalar } from "@propertyhelper/property-files";

const INTEGER = /^([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|[1-9]\d*|0)$/i;
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;
const TIME =
  /^(?<date>\d{4}-\d\d?-\d\d?)([Tt ](?<clock>\d\d?:\d\d?:\d\d?)(?<fraction>\.\d{1,9})?(?<zone>Z|[-+]\d\d:\d\d)?)?$/;

/** The text that a container gets for a scalar. Compose reads `010`, `1.10` and `True` by their type, and writes them anew. */
export function scalarText({ text, isPlain, tag, name }: YamlScalar): string {
  if (!isPlain || tag?.endsWith(":str") || name === undefined) return text;
  if (/^(True|TRUE|False|FALSE)$/.test(text)) return text.toLowerCase();
  if (!/^[-+.\d]/.test(text)) return text;
  const number = text.replaceAll("_", "");
  return timeText(text) ?? integerText(number) ?? floatText(number) ?? text;
}

/** Go writes a time with its offset and the name of its zone. */
function timeText(text: string): string | undefined {
  const { date, clock = "0:0:0", fraction = "", zone = "Z" } = TIME.exec(text)?.groups ?? {};
  if (!date || /[Tt]/.test(text) !== /(Z|[-+]\d\d:\d\d)$/.test(text)) return undefined;
  const [day, time] = [date, clock].map((it) => it.replace(/\b\d\b/g, "0$&"));
  // A day that does not exist would become another.
  if (!new Date(`${day}T${time}Z`).toJSON()?.startsWith(`${day}T${time}`)) return undefined;
  const offset = zone.replace("Z", "+0000").replace(":", "");
  return `${day} ${time}${fraction.replace(/\.?0*$/, "")} ${offset} ${offset === "+0000" ? "UTC" : offset}`;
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
