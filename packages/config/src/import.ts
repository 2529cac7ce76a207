import { isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PropertyError } from "@propertyhelper/core";
import type { Module, ModuleLoader } from "@propertyhelper/loader";

const OPTIONS = { fsCache: false, interopDefault: false };

/** Loads modules with jiti, which also runs TypeScript, and either kind of module under any ending. */
export async function jitiAt(folder: string): Promise<ModuleLoader> {
  const { createJiti } = await import("jiti").catch((cause) => {
    const reason =
      "Loading a module needs the package jiti, which cannot run here. In a bundle, mark jiti as external and install it.";
    throw new PropertyError("CONFIG", reason, { cause });
  });
  const jiti = createJiti(join(folder, "index.js"), OPTIONS);
  return {
    find(name) {
      const url = jiti.esmResolve(name, { try: true });
      return url?.startsWith("file:") ? fileURLToPath(url) : url;
    },
    load: (file) => jiti.import<Module>(isAbsolute(file) ? pathToFileURL(file).href : file),
    async reload(filename, text) {
      const uncached = createJiti(filename, { ...OPTIONS, moduleCache: false });
      return (await uncached.evalModule(text, { filename, async: true, forceTranspile: true })) as Module;
    },
  };
}
