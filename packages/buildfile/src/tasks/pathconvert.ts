import { basename, delimiter, sep } from "node:path";
import type { Configured } from "../configured.js";
import { fail, uncertainty } from "../place.js";
import { skip } from "../skip.js";
import { referredCollection } from "../types/collection.js";
import { collection } from "../types/path.js";

export async function pathconvert(node: Configured): Promise<void> {
  if (node.values.has("dest")) return skip(node.element, node.project);
  node.accept("property refid pathsep dirsep targetos setonempty preserveduplicates", "*");
  const mappers = node.children.filter(({ name }) => name.endsWith("mapper"));
  const sources = node.children
    .filter((child) => child.name !== "map" && !mappers.includes(child))
    .map(collection);
  if (node.values.has("refid")) sources.push(referredCollection(node));
  if (!sources.length) fail(node, "<pathconvert> needs a refid, or files inside");

  const target = node.get("targetos");
  const [pathSep, dirSep] =
    target === undefined ? [delimiter, sep] : /^(unix|tandem)$/.test(target) ? [":", "/"] : [";", "\\"];
  const files = sources.flatMap((source) => source.list());
  const text = chain(mappers, node.flag("preserveduplicates") ? files : [...new Set(files)])
    .map((file) => {
      const map = node.all("map").find((it) => file.startsWith(it.need("from")));
      const mapped = map ? map.need("to") + file.slice(map.need("from").length) : file;
      return mapped.split(sep).join(node.get("dirsep") ?? dirSep);
    })
    .join(node.get("pathsep") ?? pathSep);
  if (node.values.has("property"))
    node.assign("property", text || node.flag("setonempty", true) ? text : undefined);
}

const chain = (mappers: Configured[], files: string[]): string[] =>
  mappers.reduce((names, mapper) => apply(mapper, names), files);

function apply(mapper: Configured, files: string[]): string[] {
  const type = mapper.get("type") ?? mapper.name.slice(0, -"mapper".length);
  mapper.accept("type from to", "*");
  if (type === "chained" || (type === "" && mapper.children.length === 1))
    return chain(mapper.children, files);
  if (type === "flatten") return files.map((file) => basename(file));
  if (type === "glob") return files.flatMap((file) => glob(file, mapper.need("from"), mapper.need("to")));
  if (type !== "identity") mapper.project.build.suspect(uncertainty(mapper, "is not evaluated"));
  return files;
}

/** Only the last `*` of each pattern is special. */
function glob(file: string, from: string, to: string): string[] {
  const split = (pattern: string): [string, string | undefined] => {
    const star = pattern.lastIndexOf("*");
    return star < 0 ? [pattern, undefined] : [pattern.slice(0, star), pattern.slice(star + 1)];
  };
  const [[head, tail], [newHead, newTail]] = [split(from), split(to)];
  const rest = file.slice(head.length);
  if (!file.startsWith(head) || !(tail === undefined ? rest === "" : rest.endsWith(tail))) return [];
  return [
    newTail === undefined ? newHead : newHead + rest.slice(0, rest.length - (tail?.length ?? 0)) + newTail,
  ];
}
