import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readPackages, root, tarballName } from "./packages.js";

const npm = (args, options) =>
  spawnSync("npm", args, { cwd: root, shell: process.platform === "win32", ...options });

const idOf = ({ manifest }) => `${manifest.name}@${manifest.version}`;

/** Each package after those that it needs, so that whatever is published can be installed. */
function inOrder(packages) {
  const ordered = new Set();
  function add(it) {
    const needs = { ...it.manifest.dependencies, ...it.manifest.peerDependencies };
    for (const other of packages) if (needs[other.manifest.name] && !ordered.has(other)) add(other);
    ordered.add(it);
  }
  for (const it of packages) add(it);
  return [...ordered];
}

/** Whether the registry has this very tarball. Another one at the same version is an error. */
function isPublished(it, tarball, npmOptions) {
  const args = ["view", idOf(it), "dist.integrity", "--json", ...npmOptions, "--loglevel=silent"];
  const { status, stdout } = npm(args, { encoding: "utf8" });
  // npm 12 puts even a single answer in an array.
  const [answer] = stdout?.trim() ? [JSON.parse(stdout)].flat() : [];
  if (status === 0 ? !answer : answer?.error?.code === "E404") return false;
  if (status !== 0)
    throw new Error(`The registry did not say whether it has ${idOf(it)}. ${answer?.error?.summary ?? ""}`);
  if (answer === `sha512-${createHash("sha512").update(readFileSync(tarball)).digest("base64")}`) return true;
  throw new Error(
    `${idOf(it)} is already published with other contents. Run "npx changeset" to make a new version.`,
  );
}

/** Publishes those of the tarballs in `folder` that the registry lacks. */
export function publishMissing(folder, npmOptions) {
  const packages = inOrder(readPackages());
  const tarballOf = (it) => join(folder, tarballName(it));
  const missing = packages.filter((it) => !isPublished(it, tarballOf(it), npmOptions));
  for (const it of missing) {
    if (npm(["publish", tarballOf(it), ...npmOptions], { stdio: "inherit" }).status !== 0)
      throw new Error(`Publishing ${idOf(it)} failed. Run the release again to go on from there.`);
  }
  console.log(
    `All ${packages.length} packages are published at ${packages[0].manifest.version}, ${missing.length} of them just now.`,
  );
}
