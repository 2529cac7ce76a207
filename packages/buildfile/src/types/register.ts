import type { Configured } from "../configured.js";
import { delegateOf, PROPS_NAMESPACE } from "../tasks/propertyhelper.js";
import { following, opaque } from "./collection.js";
import { collection } from "./path.js";
import { patternSet } from "./patternset.js";

/** Makes a reference of each element with an `id` in a tree. */
export function registerTypes(node: Configured): void {
  const id = node.get("id");
  if (id !== undefined) node.project.helper.addReference(id, create(node));
  node.children.forEach(registerTypes);
}

function create(node: Configured): unknown {
  if (node.element.namespace === PROPS_NAMESPACE) return delegateOf(node) ?? opaque(node);
  if (node.element.namespace) return opaque(node);
  return node.name === "patternset" ? patternSet(node) : node.name === "url" ? url(node) : collection(node);
}

function url(node: Configured): object {
  const [address, file] = [node.get("url"), node.path("file")];
  if (node.values.has("refid")) return { toString: following(node, String) };
  if (node.beyond("url file") || (address ?? file) === undefined) return opaque(node);
  // Java writes a file URL without the empty host.
  const text =
    address?.trim().replace(/^\w+:/, (scheme) => scheme.toLowerCase()) ?? `file:${encodeURI(file as string)}`;
  return { ...opaque(node), toString: () => text.replace(/^file:\/\/(?=\/)/, "file:") };
}
