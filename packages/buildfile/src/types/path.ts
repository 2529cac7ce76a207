import { delimiter } from "node:path";
import type { Configured } from "../configured.js";
import type { Project } from "../project.js";
import { type Collection, opaque, referredCollection } from "./collection.js";
import { fileSet } from "./fileset.js";

const COLLECTIONS = new Map<string, (node: Configured) => Collection>([
  ["fileset", fileSet],
  ["dirset", fileSet],
  ["filelist", fileList],
  [
    "file",
    (node) => ({
      ...opaque(node),
      list: () => [node.project.resolve(node.get("file") ?? node.need("name"), node.path("basedir"))],
    }),
  ],
  ..."path pathelement classpath sourcepath bootclasspath buildpath buildpathelement"
    .split(" ")
    .map((name) => [name, filePath] as const),
]);

/** The files that an element stands for. */
export function collection(node: Configured): Collection {
  const create = COLLECTIONS.get(node.name) ?? opaque;
  return create !== filePath && node.values.has("refid") ? referredCollection(node) : create(node);
}

/** A `<path>` or any element like it. */
export function filePath(node: Configured): Collection {
  const parts = [
    ...(node.values.has("refid") ? [referredCollection(node)] : []),
    ...node.children.map(collection),
  ];
  const own = [...node.values.keys()].flatMap((key) =>
    key === "location"
      ? [node.path(key) as string]
      : key === "path"
        ? splitPath(node.need(key), node.project)
        : [],
  );
  return pathOf(() => {
    node.accept("location path refid cache", "*");
    return [...own, ...parts.flatMap((part) => part.list())];
  });
}

/** A path holds each file once. */
export function pathOf(files: () => string[]): Collection {
  const list = (): string[] => [...new Set(files())];
  return { list, toString: () => list().join(delimiter) };
}

/** Splits at `:` and `;`, but not after the letter of a Windows drive. */
export function splitPath(text: string, project: Project): string[] {
  const element = delimiter === ";" ? /(?:[a-z]:(?=[\\/]))?[^:;]+/gi : /[^:;]+/g;
  return (text.match(element) ?? []).map((path) => project.resolve(path.trim()));
}

function fileList(node: Configured): Collection {
  const names = [
    ...(node
      .get("files")
      ?.split(/[,\s]+/)
      .filter(Boolean) ?? []),
    ...node.all("file").map((it) => it.need("name")),
  ];
  return { ...opaque(node), list: () => names.map((name) => node.project.resolve(name, node.path("dir"))) };
}
