/** One of Java's four kinds of number. The whole ones are `bigint`. */
export interface JavaNumber {
  type: "int" | "long" | "float" | "double";
  value: number | bigint;
}

export type NumberType = JavaNumber["type"];

export const isWhole = (type: NumberType): boolean => type === "int" || type === "long";

/** A number as Java's cast to `type` gives it. */
export function cast(value: number | bigint, type: NumberType): JavaNumber {
  if (!isWhole(type)) return { type, value: type === "float" ? Math.fround(Number(value)) : Number(value) };
  const bits = type === "int" ? 32 : 64;
  if (typeof value === "bigint") return { type, value: BigInt.asIntN(bits, value) };
  const most = 2n ** BigInt(bits - 1) - 1n;
  const whole = Number.isNaN(value)
    ? 0n
    : Math.abs(value) > Number(most)
      ? value > 0
        ? most
        : -most - 1n
      : BigInt(Math.trunc(value));
  return { type, value: whole > most ? most : whole };
}

/** The number that a text spells in Java, if any. */
export function parse(text: string, type: NumberType): JavaNumber | undefined {
  if (!isWhole(type))
    return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?[dDfF]?\s*$/.test(text)
      ? cast(Number.parseFloat(text), type)
      : undefined;
  const number = /^[-+]?\d{1,30}$/.test(text) ? cast(BigInt(text), type) : undefined;
  return number?.value === (number && BigInt(text)) ? number : undefined;
}

/** A number as Java prints it. */
export function format({ type, value }: JavaNumber): string {
  if (typeof value === "bigint" || !Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  let shortest = value;
  for (let digits = 9; type === "float" && digits > 0; digits--) {
    if (Math.fround(Number(value.toPrecision(digits))) === value)
      shortest = Number(value.toPrecision(digits));
  }
  const withPoint = (text = ""): string => (text.includes(".") ? text : `${text}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(shortest));
  const [mantissa, exponent] = shortest.toExponential().split("e");
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
