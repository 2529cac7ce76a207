/** @internal */
export { windowsOf } from "./cutter.js";
export { expandPieces, expandStream } from "./streams.js";
export type { StreamOptions } from "./windows.js";
