import {
  type Expander,
  type ExpandOptions,
  PropertyError,
  PropertyHelper,
  type Scope,
} from "@propertyhelper/core";

/** Takes a whole text for a placeholder, and what follows its first character for the name, which may be empty. */
const ONE_NAME: Expander = {
  name: "one name",
  readPlaceholder(text, pos) {
    pos.index = text.length;
    return text.slice(1);
  },
};

const NOTHING = Symbol("nothing");
const NO_PLACE = { line: undefined, column: undefined, offset: undefined, reference: undefined };

/** A helper with the same properties and delegates, and some methods of its own. */
export const helperWith = (helper: PropertyHelper, methods: Partial<PropertyHelper>): PropertyHelper =>
  Object.assign(Object.create(PropertyHelper.prototype), helper, methods);

/** A helper that gives each of its calls a scope with this `lookup`, behind any scope of the call's own. */
export function inScope(helper: PropertyHelper, lookup: Scope["lookup"]): PropertyHelper {
  function scoped(options: ExpandOptions | undefined): ExpandOptions {
    const own = options?.scope;
    if (!own) return { ...options, scope: { lookup } };
    const scope: Scope = {
      owner: own.owner,
      lookup: (request) => own.lookup({ ...request, ask: (name) => lookup({ ...request, name }) }),
      isExpanded: (name, value) => own.isExpanded?.(name, value) === true,
    };
    return { ...options, scope };
  }

  /** Only an expansion takes a scope. */
  function getProperty(name: string): unknown {
    try {
      const value = helper.expandValue(`$${name}`, scoped({ expander: ONE_NAME, onUnset: () => NOTHING }));
      return value === NOTHING ? undefined : value;
    } catch (error) {
      throw error instanceof PropertyError && error.owner === undefined ? error.with(NO_PLACE) : error;
    }
  }

  const methods: Partial<PropertyHelper> = {
    getProperty,
    expand: (text, options) => helper.expand(text, scoped(options)),
    expandValue: (text, options) => helper.expandValue(text, scoped(options)),
    expandAsync: (text, options) => helper.expandAsync(text, scoped(options)),
    expandValueAsync: (text, options) => helper.expandValueAsync(text, scoped(options)),
    compile: (text) => ({
      expand: (options) => helper.expand(text, scoped(options)),
      expandAsync: (options) => helper.expandAsync(text, scoped(options)),
      render: (values, options) => helper.expand(text, scoped({ ...Object(options), values })),
    }),
  };
  return helperWith(helper, methods);
}
