import type { AsyncOptions, ExpandOptions, PropertyHelper } from "@propertyhelper/core";
import type { Workspace } from "@propertyhelper/project";
import { Branch, toData } from "./branch.js";
import { PropertyTree } from "./property-tree.js";

/** Fills a template for `--escape yaml`, where the lists and maps of the files are values too. */
export async function fillYaml(
  helper: PropertyHelper,
  text: string,
  options: ExpandOptions & AsyncOptions,
  workspace: Workspace,
): Promise<string> {
  const { expandYaml, expandYamlAsync } = await import("@propertyhelper/yaml");
  const tree = new PropertyTree(workspace);
  const result = await (workspace.waiting ? expandYamlAsync : expandYaml)(helper, text, {
    ...options,
    collectionFor(name, lookup) {
      const value = tree.mayBranch(name) ? tree.at(name, lookup) : undefined;
      return value instanceof Branch ? toData(value) : undefined;
    },
  });
  tree.excuseAliases();
  return result;
}
