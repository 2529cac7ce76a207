import {
  type ErrorDetails,
  type Expander,
  PropertyError,
  PropertyHelper,
  type Scope,
} from "@propertyhelper/core";

/** The key in whose value a placeholder stands. */
interface Owner {
  name: string;
  syntax?: { expander?: Expander };
}

/** Tells what an unset name such as `.host` stands for in the value of a key. Only its expression knows, so that is run again. */
export class RelativeNames {
  readonly #helper: PropertyHelper;
  readonly #probes = new Map<Expander | undefined, PropertyHelper>();

  constructor(helper: PropertyHelper) {
    this.#helper = helper;
  }

  /** The names that a placeholder tries in turn, unless it starts with its own. */
  fullNames({ property, reference = "" }: ErrorDetails, owner: Owner): string[] {
    const probe = this.#probeWith(owner.syntax?.expander);
    const asked: string[] = [];
    const scope: Scope = { owner: owner.name, lookup: ({ name }) => void asked.push(name) };
    try {
      const [placeholder] = probe.placeholders(reference);
      // Nothing has a value here, so a name that is built from values would come out wrong.
      if (placeholder?.name !== property || placeholder?.inner.length) return [];
      probe.expand(reference, { scope, onUnset: "keep" });
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
    }
    // Spring first tries a name and its default as one key.
    const names = asked.filter(
      (it) => it === property || !(it.startsWith(property ?? "") && reference.includes(it)),
    );
    return names[0] === property ? [] : names;
  }

  /** The same error, or for a relative name that is unset, one about its full name. */
  inFull(error: PropertyError, owner: Owner): PropertyError {
    const isUnset = error.code === "UNSET" && error.delegate === undefined && error.owner === undefined;
    const [property] = isUnset ? this.fullNames(error, owner) : [];
    if (property === undefined) return error;
    return new PropertyError("UNSET", `The property "${property}" is unset.`, { ...error, property });
  }

  #probeWith(expander: Expander | undefined): PropertyHelper {
    let probe = this.#probes.get(expander);
    if (probe) return probe;
    const { delegates, limits } = this.#helper;
    const expanders = delegates.filter((it) => "readPlaceholder" in it || "parsePropertyName" in it);
    probe = new PropertyHelper({ delegates: [expanders, expander ?? []], limits });
    this.#probes.set(expander, probe);
    return probe;
  }
}
