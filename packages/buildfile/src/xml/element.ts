import type { Named } from "../place.js";

/** An `ant:if` or `ant:unless` attribute. */
interface Gate {
  test: string;
  wanted: boolean;
  value: string;
}

/** An element as it is written. It is never changed, so parsed files can be shared between child builds. */
export interface Element extends Named {
  /** Empty for Ant's own. */
  namespace: string;
  attributes: Map<string, string>;
  gates: Gate[];
  text: string;
  children: Element[];
}

/** The key of an element or a task in a table. */
export const keyOf = ({ namespace, name }: { namespace?: string; name: string }): string =>
  namespace && namespace !== ANT_NAMESPACE ? `${namespace} ${name}` : name;

export const ANT_NAMESPACE = "antlib:org.apache.tools.ant";

/** An attribute as written. Ant ignores the case of its name. */
export function rawAttribute(element: Element, name: string): string | undefined {
  for (const [key, value] of element.attributes) if (key.toLowerCase() === name) return value;
  return undefined;
}
