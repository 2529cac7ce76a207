import { PropertyError } from "./property-error.js";

const { hasOwnProperty: hasOwn } = Object.prototype;

/** What a name stands for in the `values` of a call: a key of its own, or else a dotted path. */
export function valueIn(values: object, name: string): unknown {
  return memberOf(values, name) ?? (name.includes(".") ? valueAt(values, name.split(".")) : undefined);
}

/** As `valueIn`, but quicker, as it follows own keys only. `path` is the name split at its dots, without `length`. */
export function ownValueIn(values: object, name: string, path: readonly string[]): unknown {
  if (hasOwn.call(values, name)) return path.length ? (values as Record<string, unknown>)[name] : undefined;
  let value: unknown = values;
  for (let index = 0; index < path.length; index++) {
    const key = path[index] as string;
    if (typeof value !== "object" || value === null || !hasOwn.call(value, key)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}

/** Follows a path of keys. */
function valueAt(values: object, path: readonly string[]): unknown {
  let value: unknown = values;
  for (const key of path) {
    if (typeof value !== "object" || value === null) return undefined;
    value = memberOf(value, key);
  }
  return value;
}

/** The data under a key. A getter of the user's own class is data; what the language supplies, and code, are not. */
function memberOf(holder: object, key: string): unknown {
  const member = holder instanceof Map ? holder.get(key) : (holder as Record<string, unknown>)[key];
  if (member == null || typeof member === "function") return undefined;
  if (Array.isArray(holder)) return key !== "length" && Object.hasOwn(holder, key) ? member : undefined;
  return holder instanceof Map || Object.hasOwn(holder, key) || isFromClass(holder, key) ? member : undefined;
}

function isFromClass(holder: object, key: string): boolean {
  let owner = Object.getPrototypeOf(holder);
  while (owner && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  // No owner means a proxy. The method tells `Object.prototype`, whichever realm it is from.
  return !owner || !Object.hasOwn(owner, "isPrototypeOf");
}

/** Refuses an object that would go into text as "[object Object]", alone or in a list. */
export function checkHasText(value: unknown, property: string): void {
  const items = new Set([value]);
  for (const item of items) {
    if (Array.isArray(item)) for (const inner of item) items.add(inner);
    else if (typeof item === "object" && item !== null && !hasOwnText(item)) {
      const reason =
        "An object cannot be part of a text; name one of its members, or give it a toString method.";
      throw new PropertyError("TYPE", reason, { property });
    }
  }
}

function hasOwnText(object: object): boolean {
  if (Symbol.toPrimitive in object) return true;
  return typeof object.toString === "function" && String(object) !== Object.prototype.toString.call(object);
}
