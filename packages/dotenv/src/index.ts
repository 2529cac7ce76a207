export { envFiles } from "./files.js";
export type { LoadEnvOptions, LoadedEnv, UnsetName } from "./load-env.js";
export { loadEnv, loadEnvSync } from "./load-env.js";
export type { StandardSchema } from "./schema.js";
