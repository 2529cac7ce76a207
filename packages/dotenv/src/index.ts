export { envFiles } from "./files.js";
export type { EnvOptions, LoadedEnv, UnsetName } from "./load-env.js";
export { loadEnv, loadEnvSync } from "./load-env.js";
export type { StandardSchema } from "./schema.js";
