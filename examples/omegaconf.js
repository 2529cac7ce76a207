/**
 * Two of OmegaConf's forms, for `resolveTree`. `${.key}` is a sibling of the key that is being filled, and each further
 * dot goes one level up. `${len:${list}}` is the length of a list.
 * @returns {import("@propertyhelper/core").PlaceholderExpander}
 */
export default function omegaConfExpander() {
  const placeholder = /\$\{(?:(\.+)([\w.]+)|len:(\$\{[\w.]+\}))\}/y;
  return {
    name: "omegaconf",
    triggers: "$",
    readPlaceholder(text, pos, reader) {
      placeholder.lastIndex = pos.index;
      const [whole, dots = "", key, inner] = placeholder.exec(text) ?? [];
      if (!whole) return undefined;
      pos.index += whole.length;
      if (inner === undefined) {
        const pathFrom = (owner = "") => [...owner.split(".").slice(0, -dots.length), key].join(".");
        return { name: dots + key, evaluate: ({ owner, lookup }) => lookup(pathFrom(owner)) };
      }
      const list = reader.operand(text, pos.index - 1 - inner.length, pos.index - 1);
      return { name: `len:${inner}`, operands: [list], evaluate: ({ value }) => Object(value(list)).length };
    },
  };
}
