// Makes the checkout ready to run. "types" builds declarations too, and so does "prepare", the hook of an install.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ensure } from "./ensure.js";
import { root } from "./packages.js";

const [mode] = process.argv.slice(2);
const isPnpmInstall = mode === "prepare" && process.env.npm_config_user_agent?.startsWith("pnpm/");

await ensure({
  withTypes: mode !== undefined,
  isInstalled: isPnpmInstall && existsSync(join(root, "node_modules/tsup")),
});
