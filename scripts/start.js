// `npm start -- ARGS`: sets up whatever is missing, then runs the command where the user stands.
import { ensure } from "./ensure.js";

await ensure();
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
if (process.argv.length === 2) process.argv.push("--help");
await import("../packages/cli/dist/bin/propertyhelper.cjs");
