import type { PropertyEvaluator } from "@propertyhelper/core";

/** Builds a value from text: a class, or a function. */
export type TypeConstructor = (new (text: string) => unknown) | ((text: string) => unknown);

/** Options of `typesEvaluator`. */
export interface TypesOptions {
  /** The only constructors that a template can reach, by name. */
  types?: Readonly<Record<string, TypeConstructor>>;
}

/** The options that a config may give. */
export const optionTypes = { types: "object" } as const;

/** Expands `${path(a:b)}` to what the constructor registered as `path` makes of `a:b`. */
export function typesEvaluator({ types = {} }: TypesOptions = {}): PropertyEvaluator {
  const constructors = new Map(Object.entries(types));
  return {
    name: "types",
    evaluate(name) {
      const open = name.endsWith(")") ? name.indexOf("(") : -1;
      const type = open < 0 ? undefined : constructors.get(name.slice(0, open));
      return type && construct(type, name.slice(open + 1, -1));
    },
  };
}

const PRIMITIVES: unknown[] = [Number, String, Boolean, BigInt];

function construct(type: TypeConstructor, text: string): unknown {
  // Only a class's prototype is read-only.
  const isClass = Object.getOwnPropertyDescriptor(type, "prototype")?.writable === false;
  if (isClass && !PRIMITIVES.includes(type)) return Reflect.construct(type, [text]);
  // A plain function may return its result, or fill in `this`.
  const self = type.prototype && Object.create(type.prototype);
  return Reflect.apply(type, self, [text]) ?? (self && Object.keys(self).length ? self : undefined);
}

export default typesEvaluator;
