import { PropertyError } from "./property-error.js";

const { hasOwnProperty: hasOwn } = Object.prototype;

/** The keys that a dotted name stands for. */
export const pathOf = (name: string): readonly string[] => (name.includes(".") ? name.split(".") : []);

/** Dotted names, each with its keys. */
export type Paths = Map<string, readonly string[]>;

/** Names may come from untrusted text without end. */
const MOST_PATHS = 1024;
const LONGEST_KEPT = 128;

/** As `pathOf`, but it remembers, as a key that is cut anew costs the engine a search at each use. */
function keptPath(paths: Paths, name: string): readonly string[] {
  const kept = paths.get(name);
  if (kept) return kept;
  // A name is cut from its text, all of which the engine would keep with it. A key is a copy, and quick to compare.
  const [copy = name] = Object.keys({ [name]: true });
  const path = pathOf(copy);
  if (paths.size === MOST_PATHS) paths.clear();
  if (name.length <= LONGEST_KEPT) paths.set(copy, path);
  return path;
}

/** What a name stands for in the `values` of a call: a key of its own, or else a dotted path. */
export function valueIn(values: object, name: string, paths: Paths): unknown {
  const whole = memberOf(values, name);
  if (whole !== undefined || !name.includes(".")) return whole;
  let value: unknown = values;
  for (const key of keptPath(paths, name)) {
    if (typeof value !== "object" || value === null) return undefined;
    value = memberOf(value, key);
  }
  return value;
}

/** As `valueIn`, for keys that `Object.prototype` is known not to have, so that it need not ask whose a member is. */
export function valueInRecord(
  record: Record<string, unknown>,
  name: string,
  path: readonly string[],
): unknown {
  const whole = asData(record[name]);
  if (whole !== undefined || path.length === 0) return whole;
  let value = record[path[0] as string];
  for (let index = 1; index < path.length; index++) {
    const key = path[index] as string;
    if (typeof value !== "object" || value === null) return undefined;
    value = isRecord(value) ? value[key] : memberOf(value, key);
  }
  return asData(value);
}

/** Whether an object's members are its properties, and its `Object.prototype` is that of this realm. */
export const isRecord = (object: object): object is Record<string, unknown> =>
  object instanceof Object && !(object instanceof Map) && !Array.isArray(object);

/** Whether something has been assigned to `Object.prototype`. */
export function isPolluted(): boolean {
  for (const _key in {}) return true;
  return false;
}

const asData = (member: unknown): unknown =>
  member === null || typeof member === "function" ? undefined : member;

/** The data under a key. A getter of the user's own class is data; what the language supplies, and code, are not. */
function memberOf(holder: object, key: string): unknown {
  if (holder instanceof Map) return asData(holder.get(key));
  const member = asData((holder as Record<string, unknown>)[key]);
  if (member === undefined) return undefined;
  if (Array.isArray(holder)) return key !== "length" && hasOwn.call(holder, key) ? member : undefined;
  return hasOwn.call(holder, key) || isFromClass(holder, key) ? member : undefined;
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

/**
 * Refuses what would go into text as a function's source, alone or in a list.
 * With `refusesRecords`, it also refuses what would go in as "[object Object]".
 */
export function checkHasText(value: unknown, property?: string, refusesRecords = false): void {
  const items = new Set([value]);
  for (const item of items) {
    if (Array.isArray(item)) for (const inner of item) items.add(inner);
    else if (typeof item === "function" && String(item) === Function.prototype.toString.call(item)) {
      const reason = "A function cannot be part of a text; call it, and give its result.";
      throw new PropertyError("TYPE", reason, { property });
    } else if (refusesRecords && typeof item === "object" && item !== null && !hasOwnText(item)) {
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
