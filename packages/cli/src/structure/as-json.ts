import type { Workspace } from "@propertyhelper/project";
import { toJson } from "./branch.js";
import { PropertyTree } from "./property-tree.js";

/** What a name stands for, or without one all the properties, as nested JSON. It is `undefined` for an unset name. */
export async function asJson(workspace: Workspace, name?: string): Promise<string | undefined> {
  const { helper, waiting, lookup } = workspace;
  const tree = new PropertyTree(workspace);
  const read = () => (name === undefined ? tree.whole(lookup) : tree.at(name, lookup));
  const value = waiting ? await helper.settle(read, waiting) : read();
  await workspace.settle(() => {});
  tree.excuseAliases();
  return value === undefined ? undefined : toJson(value);
}
