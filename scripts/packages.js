import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The published packages. A folder without a manifest is what git leaves of a package on another branch. */
export const readPackages = () =>
  readdirSync(join(root, "packages"))
    .filter((name) => existsSync(join(root, "packages", name, "package.json")))
    .map((name) => {
      const folder = join(root, "packages", name);
      return { name, folder, manifest: JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) };
    });

/** The packages as they were when this process started. */
export const packages = readPackages();

/** The package that holds the copies of other people's libraries. */
export const libraries = packages.find(({ name }) => name === "libraries");

/** All the others, which have `src/index.ts` and an API. */
export const packagesWithSource = packages.filter((it) => it !== libraries);

/** The package that holds all the others. */
export const whole = packages.find(({ name }) => name === "propertyhelper");

/**
 * The packages that use the core's internal exports. Packing gives them its exact version as their peer. Their manifests
 * cannot say so, as Changesets would then make each minor release a major one.
 */
export const PINNED_TO_CORE = ["evaluator-stringops", "evaluator-tostring", "explain", "resolve", "yaml"];

/** The arguments to `npx` that run the one version of pnpm that this workspace uses. */
export const PNPM = ["--yes", "pnpm@10.34.9"];

/** The name that npm gives to a package's tarball. */
export const tarballName = ({ manifest }) =>
  `${manifest.name.replace("@", "").replace("/", "-")}-${manifest.version}.tgz`;
