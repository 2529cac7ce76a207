export type { ResolveOptions } from "./resolve-all.js";
export { resolveAll, resolveAllAsync } from "./resolve-all.js";
export { resolveTree, resolveTreeAsync } from "./resolve-tree.js";
export type { SetAllOptions, Setting } from "./set-all.js";
export { setAll, setAllAsync } from "./set-all.js";
