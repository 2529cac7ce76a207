import path from "node:path";
import type { Configured } from "../configured.js";

export function basename(node: Configured): void {
  node.accept("property file suffix");
  const name = path.basename(node.project.resolve(node.need("file")));
  const suffix = node.get("suffix") ?? "";
  const ending = [`.${suffix}`, suffix]
    .slice(suffix.startsWith(".") ? 1 : 0)
    .find((it) => suffix && name.endsWith(it));
  node.assign("property", ending ? name.slice(0, -ending.length) : name);
}

export function dirname(node: Configured): void {
  node.accept("property file");
  const file = node.project.resolve(node.need("file"));
  node.assign("property", path.dirname(file) === file ? undefined : path.dirname(file));
}
