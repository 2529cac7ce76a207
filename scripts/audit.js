import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { copiedManifests } from "./libraries.js";

/** Runs `npm audit` on a project that holds just what the package `libraries` does. Users' own audits cannot see that. */
export async function auditLibraries(npmOptions) {
  const manifests = await copiedManifests();
  // An alias for each, as two versions of one package may be there.
  const aliased = (describe) =>
    manifests.map(({ name, version }) => describe(`${name}-${version}`, name, version));
  const dependencies = Object.fromEntries(
    aliased((alias, name, version) => [alias, `npm:${name}@${version}`]),
  );
  const locked = Object.fromEntries(
    aliased((alias, name, version) => [`node_modules/${alias}`, { name, version }]),
  );

  const cwd = mkdtempSync(join(tmpdir(), "propertyhelper-audit-"));
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ dependencies }));
  writeFileSync(
    join(cwd, "package-lock.json"),
    JSON.stringify({ lockfileVersion: 3, packages: { "": { dependencies }, ...locked } }),
  );
  try {
    execFileSync("npm", ["audit", "--package-lock-only", "--audit-level=low", ...npmOptions], {
      cwd,
      stdio: "inherit",
      shell: process.platform === "win32",
    });
  } catch (cause) {
    throw new Error(
      "The audit of the bundled libraries failed. If it names one, update that and release again.",
      { cause },
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
