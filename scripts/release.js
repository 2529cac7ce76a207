// `npm run release -- [--registry URL]` audits, versions, builds and publishes. Run again, it does what is left.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { auditLibraries } from "./audit.js";
import { root } from "./packages.js";
import { publishMissing } from "./publish.js";
import { applyChangesets } from "./version.js";

/** A process of its own reads the manifests as they are after the versioning. */
const runScript = (name, ...args) =>
  execFileSync(process.execPath, [join(root, "scripts", name), ...args], { stdio: "inherit" });

try {
  const { registry } = parseArgs({ options: { registry: { type: "string" } } }).values;
  const npmOptions = [
    "--loglevel=warn",
    // A user's setting for the scope would beat --registry.
    ...(registry === undefined
      ? []
      : [`--registry=${new URL(registry)}`, `--@propertyhelper:registry=${registry}`]),
  ];
  const tarballs = join(root, "tarballs");
  await auditLibraries(npmOptions);
  applyChangesets();
  runScript("setup.js", "types");
  runScript("pack.js", tarballs);
  publishMissing(tarballs, npmOptions);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
