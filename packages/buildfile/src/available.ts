import { basename, join } from "node:path";
import { ancestry } from "./ancestry.js";
import type { Configured } from "./configured.js";
import { statOf } from "./stat.js";
import { filePath, splitPath } from "./types/path.js";

/** Whether the file that an `<available>` names is there. */
export function hasFile(node: Configured): boolean {
  const { project } = node;
  const name = node.need("file");
  const type = node.get("type")?.toLowerCase();

  function exists(path: string): boolean {
    const stats = statOf(path);
    project.build.suspect(project.build.written.changed(path, !stats));
    return Boolean(type === "dir" ? stats?.isDirectory() : type === "file" ? stats?.isFile() : stats);
  }

  if (!node.values.has("filepath") && !node.all("filepath").length) return exists(project.resolve(name));
  const folders = [
    ...splitPath(node.get("filepath") ?? "", project),
    ...node.all("filepath").flatMap((it) => filePath(it).list()),
  ];
  return folders.some((folder) => {
    if ((name === folder || name === basename(folder)) && statOf(folder)) return exists(folder);
    const places = node.flag("searchparents") ? ancestry(folder).reverse() : [folder];
    return places.some((place) => exists(join(place, name)));
  });
}
