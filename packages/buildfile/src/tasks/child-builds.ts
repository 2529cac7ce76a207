import { join } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { runChild } from "../child-project.js";
import { configure } from "../configure.js";
import type { Configured } from "../configured.js";
import type { Project } from "../project.js";
import { statOf } from "../stat.js";
import { referredCollection } from "../types/collection.js";
import { collection, splitPath } from "../types/path.js";
import type { Element } from "../xml/element.js";

const isParameter = ({ name }: Element): boolean => /^(param|property)$/i.test(name);

/** Each parameter carries only its own doubts into the child, so they are expanded apart from the rest. */
async function prepare(
  element: Element,
  project: Project,
): Promise<{ node: Configured; parameters: Element[] }> {
  const node = await configure(
    { ...element, children: element.children.filter((child) => !isParameter(child)) },
    project,
  );
  project.build.guess(`what <${element.name}> runs`, node, [...node.doubts.values()][0]);
  return { node, parameters: element.children.filter(isParameter) };
}

export async function antcall(element: Element, project: Project): Promise<void> {
  const { node, parameters } = await prepare(element, project);
  if (!node.all("target").length) node.need("target");
  await runChild(node, parameters, { file: project.file, inheritAll: node.flag("inheritall", true) });
}

export async function ant(element: Element, project: Project): Promise<void> {
  const { node, parameters } = await prepare(element, project);
  const dir = node.path("dir");
  const file = project.resolve(node.get("antfile") ?? "build.xml", dir);
  await runChild(node, parameters, {
    file,
    dir,
    inheritAll: node.flag("inheritall", true),
    isNative: node.flag("usenativebasedir"),
  });
}

export async function subant(element: Element, project: Project): Promise<void> {
  const { node, parameters } = await prepare(element, project);
  const sources = node.children.filter(({ name }) => !/^(target|reference|propertyset)$/.test(name));
  const referred = node.values.has("buildpathref") ? [referredCollection(node, "buildpathref")] : [];
  if (!sources.length && !referred.length) node.need("buildpath");
  const paths = [
    ...splitPath(node.get("buildpath") ?? "", project),
    ...[...referred, ...sources.map(collection)].flatMap((it) => it.list()),
  ];
  project.build.guess("what <subant> runs", node, project.build.doubt);

  const generic = node.path("genericantfile");
  for (const path of new Set(paths)) {
    const isFolder = statOf(path)?.isDirectory();
    const dir = isFolder && generic ? path : undefined;
    const file = isFolder ? (generic ?? join(path, node.get("antfile") ?? "build.xml")) : path;
    try {
      await runChild(node, parameters, { file, dir, inheritAll: node.flag("inheritall"), isNative: !dir });
    } catch (error) {
      if (node.flag("failonerror", true) || !(error instanceof PropertyError) || error.code === "LIMIT")
        throw error;
    }
  }
}
