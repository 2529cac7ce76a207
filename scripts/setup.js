// Makes the checkout ready to run. "types" builds declarations too; "prepare" is npm's hook for an install from git.
import { ensure } from "./ensure.js";

const [mode] = process.argv.slice(2);
const isPnpmInstall = mode === "prepare" && process.env.npm_config_user_agent?.startsWith("pnpm/");

if (!isPnpmInstall) await ensure({ withTypes: mode === "types" });
