import { delimiter, sep } from "node:path";
import { mapNames } from "../ant/mappers.js";
import { resourcesIn } from "../ant/measures.js";
import { fail } from "../api/place.js";
import { textOf } from "../api/reference.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

export const pathconvert = builtIn("pathconvert", async (element, context) => {
  if (element.has("dest")) return context.skip();
  context.suspect(
    element.beyond("property refid pathsep dirsep targetos setonempty preserveduplicates", "*"),
  );
  const text = await context.helper.settle(() => convert(element, context));
  if (element.has("property"))
    context.assign(element, "property", text || element.flag("setonempty", true) ? text : undefined);
});

function convert(element: TaskElement, context: TaskContext): string {
  const mappers = element.children.filter(({ kind }) => kind.endsWith("mapper"));
  const sources = element.children.filter((child) => child.kind !== "map" && !mappers.includes(child));
  if (!sources.length && !element.has("refid"))
    fail(element, "This <pathconvert> needs a refid, or files inside.");

  const target = element.get("targetos");
  const [pathSep, dirSep] =
    target === undefined ? [delimiter, sep] : /^(unix|tandem)$/.test(target) ? [":", "/"] : [";", "\\"];
  const files = resourcesIn(element, context, sources).map(textOf);
  const names = mapNames(
    mappers,
    element.flag("preserveduplicates") ? files : [...new Set(files)],
    context,
  ).map((file) => {
    const map = element.all("map").find((it) => file.startsWith(it.need("from")));
    const mapped = map ? map.need("to") + file.slice(map.need("from").length) : file;
    return mapped.split(sep).join(element.get("dirsep") ?? dirSep);
  });
  return names.join(element.get("pathsep") ?? pathSep);
}
