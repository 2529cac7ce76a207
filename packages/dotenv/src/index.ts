export type { DotenvPath } from "./files.js";
export { envFiles } from "./files.js";
export type { LoadEnvOptions, LoadedEnv, UnsetName } from "./load-env.js";
export { loadEnv, loadEnvSync } from "./load-env.js";
export type { StandardSchema } from "./schema.js";
export { dotenvSyntax, dotenvSyntax as default } from "./syntax.js";
