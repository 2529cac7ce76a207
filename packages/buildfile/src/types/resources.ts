import { basename, relative } from "node:path";
import { fail } from "../api/place.js";
import type { DataType } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { opaque } from "./opaque.js";

export function fileResource(element: TaskElement): DataType {
  const base = element.path("basedir");
  const path = (): string =>
    element.has("file") ? (element.path("file") as string) : element.resolve(element.need("name"), base);
  return {
    element,
    resources(context) {
      context.suspect(element.beyond("file name basedir"));
      return [{ path: path(), name: base ? relative(base, path()) : basename(path()) }];
    },
    text: path,
    roots: () => [path()],
  };
}

export function stringResource(element: TaskElement): DataType {
  const text: DataType["text"] = (context) => {
    context.suspect(element.beyond("value encoding"));
    const own = element.written.text ? element.text : undefined;
    return element.get("value") ?? own ?? fail(element, "This <string> needs a value.");
  };
  return { element, resources: (context) => [{ text: text(context) }], text, roots: () => [] };
}

export function fileList(element: TaskElement): DataType {
  const listed =
    element
      .get("files")
      ?.split(/[,\s]+/)
      .filter(Boolean) ?? [];
  const names = [...listed, ...element.all("file").map((it) => it.need("name"))];
  const files = names.map((name) => ({ name, path: element.resolve(name, element.path("dir")) }));
  return { ...opaque(element), resources: () => files, roots: () => files.map(({ path }) => path) };
}

export function url(element: TaskElement): DataType {
  const [address, file] = [element.get("url"), element.path("file")];
  if (element.beyond("url file") || (address ?? file) === undefined) return opaque(element);
  // Java writes a file URL without the empty host.
  const text =
    address?.trim().replace(/^\w+:/, (scheme) => scheme.toLowerCase()) ?? `file:${encodeURI(file as string)}`;
  return { ...opaque(element), text: () => text.replace(/^file:\/\/(?=\/)/, "file:") };
}
