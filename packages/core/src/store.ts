import { atOnce, guard } from "./blame.js";
import { beginCall, type Call } from "./call.js";
import type { PropertyEvaluator, SetEvent, SetKind } from "./delegate.js";
import type { UnsetPolicy } from "./options.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Registry } from "./registry.js";
import { checkString } from "./usage.js";
import type { Paths } from "./values.js";

/** A stored property. It is never removed, so a compiled template may hold on to it. */
export interface Slot {
  value: unknown;
  kind: SetKind;
  /** The value is the result of an expansion. */
  isExpanded: boolean;
  /** The evaluators to ask for this name, valid for `registry`. It makes the others cost nothing. */
  evaluators: PropertyEvaluator[];
  registry: Registry | undefined;
  /** A registry in which no delegate cares about this name, so that the value is the whole answer. */
  plainIn: Registry | undefined;
  /** In that registry's syntax, the value could hold a placeholder. Unknown until a syntax asks. */
  hasTrigger: boolean | undefined;
}

/** All that a helper holds. */
export interface Store {
  slots: Map<string, Slot>;
  references: Map<string, unknown>;
  registry: Registry;
  /** The keys of the dotted names that calls have asked their values for. It holds no value. */
  paths: Paths;
  /** The option `onUnset`, which overrides that of each syntax. */
  onUnset: UnsetPolicy | undefined;
  /** The default for the option `escape`. */
  escape: ((value: string) => string) | undefined;
}

/** A value on its way into a helper. */
type Assignment = Pick<SetEvent, "name" | "value" | "kind" | "origin">;

export const isUser = (kind: SetKind): boolean => kind === "user" || kind === "inherited";

/** Offers a value to the setters, then to the table. For `setProperty`, it tells whether that took effect. */
export function assign(helper: PropertyHelper, assignment: Assignment): boolean {
  const { kind, name, value } = assignment;
  checkString("A property's name", name);
  if (value == null) return false;
  return beginCall(helper).step("set", [kind, name, value], (call) => set(call, assignment));
}

function set(call: Call, assignment: Assignment): boolean {
  const event = call.step("set", [], () => write(call, assignment));
  for (const listener of call.store.registry.setListeners) {
    call.notify(() => guard(listener, () => listener.onSet?.(event)));
  }
  return !event.ignored;
}

function write(call: Call, { name, value, kind, origin }: Assignment): SetEvent {
  const delegate = isUser(kind) ? undefined : offerToSetters(call, name, value, kind);
  const ignored =
    delegate === undefined && !writeSlot(call.store, name, value, kind, origin?.uses !== undefined);
  return { name, value, kind, ignored, delegate, origin };
}

/** The name of the setter that took the value, if one did. */
function offerToSetters(
  { helper, store }: Call,
  name: string,
  value: unknown,
  kind: SetKind,
): string | undefined {
  const method = kind === "new" ? "setNew" : "set";
  for (const setter of store.registry.setters) {
    if (guard(setter, () => atOnce(method, setter[method](name, value, helper)), name)) return setter.name;
  }
  return undefined;
}

/** Puts a value into the table, unless an earlier one stands its ground. */
export function writeSlot(
  store: Store,
  name: string,
  value: unknown,
  kind: SetKind,
  isExpanded: boolean,
): boolean {
  const slot = store.slots.get(name);
  if (slot && !isUser(kind) && (kind === "new" || isUser(slot.kind))) return false;
  const content: Slot = {
    value,
    kind,
    isExpanded,
    evaluators: [],
    registry: undefined,
    plainIn: undefined,
    hasTrigger: undefined,
  };
  if (slot) Object.assign(slot, content);
  else store.slots.set(name, content);
  return true;
}
