import Module, { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { PropertyError } from "@propertyhelper/core";
import { type Module as Exports, type ModuleLoader, messageOf } from "./import.js";

/** The end of each message about what only the larger package can do. */
export const USE_CONFIG = "use loadConfig of @propertyhelper/config.";

/** What Node says of a module that is TypeScript, of the other kind than its ending says, or loose with its paths. */
const NEEDS_JITI =
  /^SyntaxError|is not defined in ES module|ERR_UNKNOWN_FILE_EXTENSION|ERR_UNSUPPORTED_DIR_IMPORT|ERR_IMPORT_A|ERR_MODULE_NOT_FOUND.*find module/;

/** What a path may leave out, besides the endings that `require` tries. */
const ENDINGS = [".mjs", ".cjs", ".ts", ".mts", ".cts"];

let reloads = 0;

/** Loads modules with nothing but Node. */
export function nodeLoaderAt(folder: string): ModuleLoader {
  const parent = join(folder, "index.js");
  const { resolve, cache } = createRequire(parent);

  function locate(name: string): string | undefined {
    try {
      return resolve(name);
    } catch (error) {
      // A package that is there may offer nothing to `require`, and something to `import`.
      return (error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND" ? undefined : name;
    }
  }

  async function run(file: string, specifier: string): Promise<Exports> {
    if (/\.[cm]?ts$/i.test(file))
      throw new PropertyError("CONFIG", `It is TypeScript; for that, ${USE_CONFIG}`);
    try {
      return await importAs(parent, specifier);
    } catch (cause) {
      const { name, code, message } = Object(cause) as NodeJS.ErrnoException;
      if (!NEEDS_JITI.test(`${name} ${code} ${message}`)) throw cause;
      const reason = `${messageOf(cause)} For a module that Node alone cannot run, ${USE_CONFIG}`;
      throw new PropertyError("CONFIG", reason, { cause });
    }
  }

  return {
    find: (name) =>
      locate(name) ??
      (name.startsWith(".") ? ENDINGS.map((ending) => locate(name + ending)).find(Boolean) : undefined),
    // `import` takes a package's build for ESM, if it has one, but guesses no ending in a package without `exports`.
    load: (file, name) =>
      run(file, isAbsolute(name) || isGuessed(file, name) ? pathToFileURL(file).href : name),
    reload(file) {
      delete cache[file];
      return run(file, `${pathToFileURL(file)}?reload=${++reloads}`);
    },
  };
}

/** Whether `file` is `name` with an ending added, as in `old/part` for `old/part.js`. */
const isGuessed = (file: string, name: string): boolean =>
  [".js", "/index.js"].some(
    (ending) => /^(@[^/]+\/)?[^@/]+\/./.test(name) && file.endsWith(join(name + ending)),
  );

/** Imports as a module at the path `parent` would. Node 20 has no other way to say where the search for a package starts. */
function importAs(parent: string, specifier: string): Promise<Exports> {
  const module = new Module(parent) as Module & { _compile(source: string, file: string): void };
  module._compile("module.exports = (specifier) => import(specifier);", parent);
  return module.exports(specifier);
}
