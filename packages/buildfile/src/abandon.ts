import { PropertyError } from "@propertyhelper/core";
import { configure } from "./configure.js";
import type { Uncertainty } from "./place.js";
import type { Project } from "./project.js";
import { type Element, rawAttribute } from "./xml/element.js";

/** Gives up an evaluated task that failed on uncertain input, and casts doubt on what it was to set. */
export async function abandon(element: Element, project: Project, cause: Uncertainty): Promise<void> {
  const output = ["property", ...(element.name === "property" ? ["name"] : [])].find(
    (it) => rawAttribute(element, it) !== undefined,
  );
  try {
    if (output) (await configure(element, project, { shallow: true, quiet: true })).markTarget(output, cause);
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    project.ledger.markAll({ prefix: "", cause });
  }
  if (!output && /^(property|loadproperties|import|include|tstamp)$/.test(element.name))
    project.ledger.markAll({ prefix: "", cause });
}
