import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withLock } from "./lock.js";
import { PNPM, packages, packagesWithSource, root } from "./packages.js";

function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const path of paths) if (statSync(path).isFile()) hash.update(readFileSync(path));
  return hash.digest("hex");
}

/** Runs a tool without a word on standard output, which belongs to the command. */
function run(purpose, command, args) {
  console.error(`${purpose}...`);
  // Under npm, its settings for this script would leak into the tool.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(loglevel|global|prefix|omit)$/i.test(name)),
  );
  const shell = command === "npx" && process.platform === "win32";
  const { status, error } = spawnSync(command, args, { cwd: root, env, shell, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed`, { cause: error });
}

/** The steps of the set-up. Each leaves a stamp with the fingerprint of what it was made from. */
function steps({ withTypes, isInstalled }) {
  const manifests = ["pnpm-lock.yaml", "package.json"].map((name) => join(root, name));
  const settings = [
    "scripts/build.js",
    "scripts/command.js",
    "scripts/embed.js",
    "scripts/imports.js",
    "scripts/libraries.js",
    "packages/config/schema.json",
    "tsconfig.base.json",
  ].map((name) => join(root, name));
  const sources = packagesWithSource.flatMap(({ folder }) => [
    join(folder, "package.json"),
    ...readdirSync(join(folder, "src"), { recursive: true })
      .filter((name) => !name.endsWith(".test.ts"))
      .map((name) => join(folder, "src", name)),
  ]);
  const install = [
    "install",
    "--frozen-lockfile",
    "--prod=false",
    "--ignore-scripts",
    "--config.confirmModulesPurge=false",
  ];
  return [
    {
      stamp: join(root, "node_modules/.installed"),
      inputs: manifests,
      outputs: [join(root, "packages/cli/node_modules")],
      run: () => isInstalled || run("Installing the dependencies", "npx", [...PNPM, ...install]),
    },
    {
      stamp: join(root, "node_modules/.built"),
      inputs: [...manifests, ...settings, ...sources],
      outputs: packagesWithSource.map(({ folder }) =>
        join(folder, withTypes ? "dist/index.d.ts" : "dist/index.js"),
      ),
      run: () =>
        run(`Building ${packages.length} packages`, process.execPath, [
          "scripts/build.js",
          ...(withTypes ? ["types"] : []),
        ]),
    },
  ];
}

const isFresh = ({ stamp, inputs, outputs }) =>
  [stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === fingerprint(inputs);

/** Installs and builds whatever is missing or stale. `isInstalled` says that pnpm has just done the first. */
export async function ensure({ withTypes = false, isInstalled = false } = {}) {
  const all = steps({ withTypes, isInstalled });
  if (all.every(isFresh)) return;
  await withLock(join(root, ".setup-lock"), () => {
    for (const step of all) {
      if (isFresh(step)) continue;
      rmSync(step.stamp, { force: true });
      step.run();
      writeFileSync(step.stamp, fingerprint(step.inputs));
    }
  });
}
