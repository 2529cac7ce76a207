import { PropertyTree } from "@propertyhelper/config";
import type { Workspace } from "./workspace.js";

/** A workspace's properties as lists and maps. */
export const treeOf = ({ helper, declared, definedNames }: Workspace): PropertyTree =>
  new PropertyTree(helper, declared, definedNames());
