import { MASK } from "./spans.js";

/** A failed request can reach a whole client through its error. What lies deeper than this is left out of a copy. */
const DEEPEST = 12;

/** Masks a text, which is the member of that name if it has one. */
type MaskMember = (text: string, name: string | undefined) => string;

/** Any data, such as an error's `cause`, with its texts masked. It is a copy only if there was something to mask. */
export function maskData(data: unknown, mask: MaskMember): unknown {
  const copies = new Map<object, unknown>();
  let hasSecret = false;

  function copy(value: unknown, name: string | undefined, depth: number): unknown {
    if (typeof value === "string" || typeof value === "number" || value instanceof URL) {
      const masked = mask(String(value), name);
      if (masked === String(value)) return value;
      hasSecret = true;
      return masked;
    }
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (copies.has(value)) return copies.get(value);
    if (depth > DEEPEST) return MASK;
    if (value instanceof Map || value instanceof Set)
      return copy(value instanceof Map ? Object.fromEntries(value) : [...value], name, depth + 1);
    const keys = Reflect.ownKeys(value);
    if (!keys.length) return value;

    const isList = Array.isArray(value);
    const result: object = isList ? [] : value instanceof Error ? new Error() : {};
    copies.set(value, result);
    for (const key of keys) {
      const own = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      // Getters are other people's code, and a log does not run them. Newer engines keep the stack behind one.
      if (!("value" in own || key === "stack") || (isList && key === "length")) continue;
      const member = copy(Reflect.get(value, key), isList ? name : String(key), depth + 1);
      Object.defineProperty(result, key, { value: member, enumerable: own.enumerable, configurable: true });
    }
    return value instanceof Error ? asErrorLike(value, result, (text) => mask(text, undefined)) : result;
  }

  const result = copy(data, undefined, 0);
  return hasSecret ? result : data;
}

/** Gives a copy the class of an error. A class may keep its name and message in fields that no copy has. */
function asErrorLike(error: Error, copy: object, mask: (text: string) => string): object {
  for (const key of ["name", "message"] as const)
    if (!Object.hasOwn(copy, key)) Object.defineProperty(copy, key, { value: mask(String(error[key])) });
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
}
