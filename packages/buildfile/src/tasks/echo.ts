import { configure } from "../configure.js";
import type { Project } from "../project.js";
import { skip } from "../skip.js";
import { type Element, rawAttribute } from "../xml/element.js";

export async function echo(element: Element, project: Project): Promise<void> {
  if (["file", "output"].some((it) => rawAttribute(element, it) !== undefined)) return skip(element, project);
  const node = await configure(element, project);
  const isShown = !/^(verbose|debug)$/i.test(node.get("level") ?? "");
  // Ant logs whole lines, so a last line end adds nothing.
  const text = `${node.get("message") ?? ""}${node.text}`.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  if (isShown) project.build.echo(text, node);
}
