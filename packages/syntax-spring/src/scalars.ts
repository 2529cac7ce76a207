import type { YamlScalar } from "@propertyhelper/property-files";

// YAML 1.1 as Spring Boot reads it, which is without dates, and with each value printed as Java prints it.

const TAG = "tag:yaml.org,2002:";

/** The tags that Spring's reader knows. */
export const TAGS = [
  "!",
  ..."str int float bool null binary timestamp seq map set omap pairs".split(" ").map((it) => TAG + it),
];

const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const NULL = /^(~|null|Null|NULL|)$/;
const INTEGER =
  /^[-+]?(0b_*[01][01_]*|0_*[0-7][0-7_]*|0|0x_*[\da-fA-F][\da-fA-F_]*|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT =
  /^([-+]?((\d[\d_]*\.[\d_]*|\._*\d[\d_]*)([eE][-+]?\d+)?|\d[\d_]*([eE][-+]?\d+|(:[0-5]?\d)+\.[\d_]*)|\.(inf|Inf|INF))|\.(nan|NaN|NAN))$/;

/** Spring's reader takes anything longer for text. */
const LONGEST_NUMBER = 1024;

/** What Spring makes of a scalar. */
export function readScalar({ text, isPlain, tag }: YamlScalar): string | boolean | null | { number: string } {
  const type = tag?.startsWith(TAG) ? tag.slice(TAG.length) : undefined;
  if (type === "str" || (!type && !isPlain) || text.length > LONGEST_NUMBER) return text;
  if (type === "null" || NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  if (INTEGER.test(text)) return { number: type === "float" ? floatOf(text) : integerOf(text) };
  return FLOAT.test(text) ? { number: floatOf(text) } : text;
}

const digitsOf = (text: string): string[] => text.replace(/^[-+]|_/g, "").split(":");

/** Parts between colons count in sixties, so `12:30` is 750. */
function integerOf(text: string): string {
  const [first = "", ...sixtieths] = digitsOf(text);
  const size = sixtieths.reduce(
    (sum, part) => sum * 60n + BigInt(part),
    BigInt(first.replace(/^0(?=\d)/, "0o")),
  );
  return String(text.startsWith("-") ? -size : size);
}

function floatOf(text: string): string {
  if (/nan/i.test(text)) return "NaN";
  const sign = text.startsWith("-") ? "-" : "";
  const size = /inf/i.test(text)
    ? Infinity
    : digitsOf(text).reduce((sum, part) => sum * 60 + Number(part), 0);
  if (size === Infinity) return `${sign}Infinity`;
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits = "", exponent] = (isPlain ? String(size) : size.toExponential()).split("e");
  return `${sign}${digits.includes(".") ? digits : `${digits}.0`}${isPlain ? "" : `E${Number(exponent)}`}`;
}
