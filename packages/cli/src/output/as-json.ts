import { toJson } from "@propertyhelper/config";
import { treeOf, type Workspace } from "@propertyhelper/project";

/** What a name stands for, or without one all the properties, as nested JSON. It is `undefined` for an unset name. */
export async function asJson(
  workspace: Workspace,
  name?: string,
  lookup = workspace.lookup,
): Promise<string | undefined> {
  const tree = treeOf(workspace);
  const value = await workspace.wait(() => (name === undefined ? tree.whole(lookup) : tree.at(name, lookup)));
  await workspace.settle(() => {});
  workspace.collector.excuse(tree.aliases);
  return value === undefined ? undefined : toJson(value);
}
