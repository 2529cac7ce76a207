import type { Configured } from "../configured.js";

export function local(node: Configured): void {
  const inner = node.all("name").map((it) => it.text.trim());
  const names = node.values.has("name") || !inner.length ? [node.need("name"), ...inner] : inner;
  for (const name of names) node.project.addLocal(name);
}
