import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { builtFiles } from "../scripts/imports.js";
import { COPIED } from "../scripts/libraries.js";
import { PINNED_TO_CORE, packagesWithSource as packages } from "../scripts/packages.js";
import { root } from "./fixtures.js";

const LAYERS = {
  propertyhelper: 8,
  cli: 7,
  "language-server": 6,
  project: 5,
  "tasks-contrib": 4,
  buildfile: 3,
  config: 4,
  dotenv: 3,
  loader: 3,
  "syntax-ant": 3,
  "syntax-compose": 3,
  "syntax-envsubst": 3,
  "syntax-spring": 3,
  "preset-ant": 2,
  "property-files": 2,
  testkit: 2,
  explain: 0.75,
  secrets: 0.5,
  core: 0,
};
const layerOf = (name) => LAYERS[name] ?? 1;
const NEED_NODE = [
  "buildfile",
  "cli",
  "config",
  "dotenv",
  "evaluator-file",
  "language-server",
  "loader",
  "local-properties",
  "project",
  "property-files",
  "syntax-spring",
  "system-properties",
];

function importsOf({ folder }) {
  const files = readdirSync(join(folder, "src"), { recursive: true }).filter((name) =>
    /(?<!\.test)\.ts$/.test(name),
  );
  const source = files.map((name) => readFileSync(join(folder, "src", name), "utf8")).join("\n");
  return Array.from(
    source.matchAll(/(?:^(?:import|export|\}).*from |import\()"([^".][^"]*)"/gm),
    ([, name]) => name,
  );
}

test.each(packages)("$name imports only from the layers below it", (it) => {
  const own = importsOf(it).flatMap((name) => /^@propertyhelper\/(.*)/.exec(name)?.[1] ?? []);
  expect(own.filter((name) => layerOf(name) >= layerOf(it.name))).toEqual([]);
  expect(importsOf(it).some((name) => name.startsWith("node:"))).toBe(NEED_NODE.includes(it.name));
});

/** For each folder of buildfile, the others that it may import. */
const BUILDFILE_PARTS = {
  api: [],
  ant: ["api"],
  xml: ["api"],
  certainty: ["api", "ant"],
  engine: ["api", "ant", "xml", "certainty"],
  types: ["api", "ant"],
  conditions: ["api", "ant"],
  tasks: ["api", "ant"],
  check: ["api", "ant"],
};

test("in buildfile, imports run one way: tasks see only the public interface, and no files form a circle", () => {
  const source = join(root, "packages/buildfile/src");
  const files = readdirSync(source, { recursive: true }).filter((name) => /(?<!\.test)\.ts$/.test(name));
  const importsIn = (file) =>
    Array.from(readFileSync(join(source, file), "utf8").matchAll(/from "(\..*)\.js"/g), ([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const partOf = (file) => file.split(sep)[0];
  const strays = files
    .filter((file) => file.includes(sep))
    .flatMap((file) =>
      importsIn(file)
        .filter((it) => ![partOf(file), ...BUILDFILE_PARTS[partOf(file)]].includes(partOf(it)))
        .map((it) => `${file} -> ${it}`),
    );
  expect(strays).toEqual([]);
  expect(filesOnCircles(files, importsIn)).toEqual([]);
});

/** The files that remain when those that import none of the rest are taken away, again and again. */
function filesOnCircles(files, importsIn) {
  let left = files;
  for (let count = 0; count !== left.length; ) {
    count = left.length;
    left = left.filter((file) => importsIn(file).some((it) => left.includes(it)));
  }
  return left;
}

function runTimeImports({ folder }) {
  const source = join(folder, "src");
  const files = readdirSync(source, { recursive: true }).filter((name) => /(?<!\.test)\.ts$/.test(name));
  const importsIn = (file) =>
    Array.from(
      readFileSync(join(source, file), "utf8").matchAll(
        /^(?:import|export) (?!type )[^;]*?from "(\..*)\.js"/gm,
      ),
      ([, path]) => join(dirname(file), `${path}.ts`),
    );
  return { files, importsIn };
}

test.each(packages)("$name has no circle of imports at run time", (it) => {
  const { files, importsIn } = runTimeImports(it);
  expect(filesOnCircles(files, importsIn)).toEqual([]);
});

test("in core, only the public face imports from async/", () => {
  const { files, importsIn } = runTimeImports(packages.find(({ name }) => name === "core"));
  const isAsync = (file) => file.startsWith(`async${sep}`);
  expect(files.filter((file) => !isAsync(file) && importsIn(file).some(isAsync)).sort()).toEqual([
    "index.ts",
    "property-helper.ts",
  ]);
});

test("the packages that hold others depend on their libraries", () => {
  const libraries = ({ dependencies = {} }) =>
    Object.entries(dependencies).filter(([name]) => !name.startsWith("@propertyhelper/"));
  const needed = new Map(
    packages
      .filter(({ name }) => layerOf(name) <= layerOf("cli"))
      .flatMap(({ manifest }) => libraries(manifest)),
  );
  for (const path of ["package.json", "packages/cli/package.json", "packages/propertyhelper/package.json"]) {
    expect(new Map(libraries(JSON.parse(readFileSync(join(root, path), "utf8"))))).toEqual(needed);
  }
});

test("a library that the build copies stands under devDependencies, so that no user installs it as well", () => {
  const installing = packages.filter(({ manifest }) => COPIED.some((name) => manifest.dependencies?.[name]));
  expect(installing.map(({ name }) => name)).toEqual([]);
});

test("our packages depend on each other's exact version, as they share internal exports", () => {
  const loose = packages.flatMap(({ name, manifest }) =>
    Object.entries(manifest.dependencies ?? {})
      .filter(([other, range]) => other.startsWith("@propertyhelper/") && range !== "workspace:*")
      .map(([other]) => `${name} -> ${other}`),
  );
  expect(loose).toEqual([]);
});

test("the packages whose build takes an internal export of the core are pinned to it", () => {
  const entry = readFileSync(join(root, "packages/core/src/index.ts"), "utf8");
  const internal = Array.from(entry.matchAll(/@internal \*\/\nexport \{ (.*) \}/g), ([, names]) =>
    names.split(", "),
  ).flat();
  const imports = /import \{([^}]*)\} from "@propertyhelper\/core"/g;
  const usesInternal = (file) =>
    Array.from(readFileSync(file, "utf8").matchAll(imports), ([, names]) => names.match(/\w+/g))
      .flat()
      .some((name) => internal.includes(name));
  const users = packages.filter(
    ({ folder, manifest }) =>
      manifest.peerDependencies && builtFiles(join(folder, "dist"), /\.js$/).some(usesInternal),
  );
  expect(users.map(({ name }) => name)).toEqual(PINNED_TO_CORE);
});
