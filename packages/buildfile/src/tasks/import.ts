import { dirname } from "node:path";
import { resourcesIn } from "../ant/measures.js";
import { fail, failToFind } from "../api/place.js";
import { textOf } from "../api/reference.js";
import { builtIn } from "./built-in.js";

export const imports = (["import", "include"] as const).map((mode) =>
  builtIn(mode, async (element, context) => {
    if (context.target !== undefined)
      fail(element, `An <${mode}> is allowed only at the top level. Move it out of its target.`);
    const files = resourcesIn(element, context).map(textOf);
    if (element.has("file") || !element.children.length)
      files.push(element.resolve(element.need("file"), dirname(element.file)));
    const found = files.filter((file) => context.disk.stat(file));
    if (context.ownDoubt) context.mightImport(context.ownDoubt);

    for (const file of files) {
      if (!found.includes(file) && !element.flag("optional")) failToFind(element, file);
      const options = {
        mode,
        as: element.get("as") || undefined,
        separator: element.get("prefixseparator") ?? ".",
      };
      if (found.includes(file)) await context.importFile(file, options);
    }
  }),
);
