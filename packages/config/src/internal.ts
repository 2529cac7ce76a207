export { configIn, findConfig, repositoryOf } from "@propertyhelper/loader";
export { diskOf } from "./disk.js";
export { prepareSetup } from "./load-config.js";
export { loadSetup, type Setup } from "./setup.js";
export { Branch, toData, toJson } from "./tree/branch.js";
export { PropertyTree } from "./tree/property-tree.js";
