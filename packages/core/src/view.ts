import { ambient, within } from "./ambient.js";
import { Call } from "./call.js";
import { lookupOf } from "./lookup.js";
import type { PropertyHelper } from "./property-helper.js";
import { checkString } from "./usage.js";

/** Holds the call that an evaluator works for. An async one may be handed to another call while it runs. */
export interface Seat {
  call: Call;
  /** What has taken the place of a child helper that the evaluator made for an earlier call. */
  standIn?(child: PropertyHelper): PropertyHelper;
}

type Method = (...args: unknown[]) => unknown;

/** The helper to hand to an evaluator that answers at once: the real one, unless the call has more to show. */
export function viewOf(call: Call): PropertyHelper {
  if (!call.values && !call.scope) return call.helper;
  call.view ??= createView({ call: call.fork(undefined) });
  return call.view;
}

/**
 * A helper whose methods join a call, even after an `await`: they see its values and scope, and keep to its limits.
 * They run on the real helper, which a subclass's private fields need. With `child`, it shows that helper instead.
 */
export function createView(seat: Seat, child?: PropertyHelper): PropertyHelper {
  const target = (): PropertyHelper => (child ? (seat.standIn?.(child) ?? child) : seat.call.helper);
  const join = <T>(action: () => T): T => within(ambient.call ?? seat.call, action, seat.call);

  function joining(method: Method): Method {
    return function (this: unknown, ...args) {
      const result = join(() => method.apply(this === view ? target() : this, args));
      return result === target() ? view : result;
    };
  }

  const special: Partial<PropertyHelper> = {
    getProperty(name, isPlaceholder = false) {
      checkString("A property's name", name);
      const call = new Call(target(), ambient.call ?? seat.call, seat.call);
      if (!call.journal) return lookupOf(call)(call, name, isPlaceholder);
      return call.once("property", name, (call) => lookupOf(call)(call, name, isPlaceholder));
    },
    compile(text) {
      const template = target().compile(text);
      return {
        expand: (options) => join(() => template.expand(options)),
        expandAsync: (options) => join(() => template.expandAsync(options)),
        render: (values) => join(() => template.render(values)),
      };
    },
    createChild(options) {
      const created = join(() => target().createChild(options));
      return seat.call.journal ? createView(seat, created) : created;
    },
  };

  const view = new Proxy(target(), {
    get(_helper, key) {
      if (Object.hasOwn(special, key)) return Reflect.get(special, key);
      const member = Reflect.get(target(), key);
      const isMethod = typeof member === "function" && key !== "constructor" && key !== "onUnset";
      return isMethod ? joining(member) : member;
    },
  });
  return view;
}
