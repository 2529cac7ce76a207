import { parseProperties } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { failToFind, uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn, certainPrefixOf, prefixOf } from "./built-in.js";
import { applyFilters } from "./filters/chain.js";
import { sourceOf } from "./loadfile.js";

export const loadproperties = builtIn("loadproperties", async (element, context) => {
  if (element.has("resource")) {
    return context.mightSet(
      { prefix: certainPrefixOf(element) },
      uncertainty(element, "has the attribute resource, which is not evaluated"),
    );
  }
  context.suspect(element.beyond("srcfile encoding prefix prefixvalues", "*"));
  const settings = await settingsOf(element, context);
  // An uncertain file or filter can change every name and value.
  if (context.ownDoubt) context.mightSet({ prefix: certainPrefixOf(element) }, context.ownDoubt);
  await context.assignAll(settings, {
    prefix: prefixOf(element),
    prefixValues: element.flag("prefixvalues", true),
  });
});

async function settingsOf(element: TaskElement, context: TaskContext): Promise<Setting[]> {
  const { disk, helper } = context;
  const source = sourceOf(element, context);
  const encoding = element.get("encoding");
  if ("path" in source && !disk.stat(source.path)) failToFind(element, source.path);
  if ("path" in source && !element.all("filterchain").length)
    return disk.readSettings(source.path, { encoding });
  const text = await helper.settle(() => applyFilters(disk.readText(source, encoding), element, context));
  disk.countParsed(text);
  // Filters shift the lines, so the settings stand at the task.
  return parseProperties(text).map((entry) => ({ ...entry, file: element.file, line: element.line }));
}
