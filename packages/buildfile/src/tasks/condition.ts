import { holds, onlyChild } from "../conditions.js";
import type { Configured } from "../configured.js";
import { ANT_RELEASE } from "../installation.js";

export async function condition(node: Configured): Promise<void> {
  node.accept("property value else", "*");
  const isTrue = await holds(onlyChild(node));
  node.assign("property", isTrue ? (node.values.get("value") ?? "true") : node.values.get("else"));
}

/** Unlike other tasks, this one overwrites. */
export async function available(node: Configured): Promise<void> {
  node.assign("property", (await holds(node)) ? (node.values.get("value") ?? "true") : undefined, true);
}

export async function antversion(node: Configured): Promise<void> {
  const isConditional = node.values.has("atleast") || node.values.has("exactly");
  node.assign("property", !isConditional || (await holds(node)) ? ANT_RELEASE : undefined);
}
