import { PropertyError } from "@propertyhelper/core";

/** Gives at once what a value becomes, or `undefined` for unset. Its parameters may have any types, as nothing checks them. */
export type Filter = { filter(value: unknown, ...args: unknown[]): unknown }["filter"];

/** More arguments than this would overflow the stack of `String.fromCharCode`. */
const BYTES_AT_ONCE = 8192;

/** The filters that need no option. */
export const BUILT_IN = {
  default: (value, fallback) => value ?? fallback,
  upper: (value) => textOf(value).toUpperCase(),
  lower: (value) => textOf(value).toLowerCase(),
  trim: (value) => textOf(value).trim(),
  urlencode: (value) => encodeURIComponent(textOf(value)),
  base64: (value) => toBase64(textOf(value)),
  json: (value) => JSON.stringify(value),
} satisfies Record<string, Filter>;

/** Filtering "[object Object]" or a function's source would hide that the wrong thing was named. */
function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map((item) => textOf(item ?? "")).join();
  const { toString: toText } = Object(value);
  if (typeof value !== "function" && toText && toText !== Object.prototype.toString) return String(value);
  throw new PropertyError("TYPE", "It needs text; name a member of the object, or use json first.");
}

function toBase64(text: string): string {
  const bytes = new TextEncoder().encode(text);
  let binary = "";
  for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BYTES_AT_ONCE));
  return btoa(binary);
}
