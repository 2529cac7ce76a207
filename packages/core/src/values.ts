import { PropertyError } from "./property-error.js";

const { hasOwnProperty: hasOwn } = Object.prototype;

/** The keys that a dotted name stands for. */
export const pathOf = (name: string): readonly string[] => (name.includes(".") ? name.split(".") : []);

/** What a name stands for in the `values` of a call: a key of its own, or else a dotted path. */
export function valueIn(values: object, name: string, path?: readonly string[]): unknown {
  const whole = memberOf(values, name);
  if (whole !== undefined) return whole;
  const keys = path ?? pathOf(name);
  let value: unknown = keys.length ? values : undefined;
  for (let index = 0; index < keys.length; index++) {
    if (typeof value !== "object" || value === null) return undefined;
    value = memberOf(value, keys[index] as string);
  }
  return value;
}

/** The data under a key. A getter of the user's own class is data; what the language supplies, and code, are not. */
function memberOf(holder: object, key: string): unknown {
  const member = holder instanceof Map ? holder.get(key) : (holder as Record<string, unknown>)[key];
  if (member == null || typeof member === "function") return undefined;
  if (Array.isArray(holder)) return key !== "length" && hasOwn.call(holder, key) ? member : undefined;
  return holder instanceof Map || hasOwn.call(holder, key) || isFromClass(holder, key) ? member : undefined;
}

/** Whether reading a name may run a getter or a method of the user's. It runs none itself. */
export function runsCode(values: object, name: string): boolean {
  if (isCode(values, name)) return true;
  let holder: unknown = values;
  for (const key of pathOf(name)) {
    if (typeof holder !== "object" || holder === null) return false;
    if (isCode(holder, key)) return true;
    holder = memberOf(holder, key);
  }
  return false;
}

function isCode(holder: object, key: string): boolean {
  if (holder instanceof Map) return holder.get !== Map.prototype.get;
  return Object.getOwnPropertyDescriptor(ownerOf(holder, key) ?? {}, key)?.get !== undefined;
}

/** The object that has a key as its own: `holder`, or one of its prototypes. */
function ownerOf(holder: object, key: string): object | null {
  let owner: object | null = holder;
  while (owner && !hasOwn.call(owner, key)) owner = Object.getPrototypeOf(owner);
  return owner;
}

function isFromClass(holder: object, key: string): boolean {
  const owner = ownerOf(holder, key);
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
