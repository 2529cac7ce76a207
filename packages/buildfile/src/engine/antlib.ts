import { fail } from "../api/place.js";
import type { WrittenElement } from "../api/written-element.js";
import { executeAll } from "./execute.js";
import type { Step } from "./step.js";

const DEFINITIONS = ["componentdef", "macrodef", "presetdef", "scriptdef", "taskdef", "typedef"];

/** In an antlib, this stands for the namespace that it is loaded into. */
const CURRENT = "ant:current";

/** Runs the definitions of an antlib, which all go into `namespace`. */
export async function loadAntlib(path: string, namespace: string, step: Step): Promise<void> {
  const { build } = step.project;
  const root = await build.read(path);
  if (root.name !== "antlib")
    fail(root, `An antlib must start with <antlib>, not with <${root.name}>.`, "SYNTAX");

  function resolved(element: WrittenElement): WrittenElement {
    build.budget.step(element, 1 / 16);
    const children = element.children.map(resolved);
    return { ...element, children, namespace: element.namespace === CURRENT ? namespace : element.namespace };
  }

  const definitions = root.children.map(resolved).map((definition) => {
    if (!definition.namespace && !DEFINITIONS.includes(definition.name))
      fail(
        definition,
        `An antlib holds only definitions. Move this <${definition.name}> into a macro or a build file.`,
      );
    const others = [...definition.attributes].filter(([name]) => name.toLowerCase() !== "uri");
    return { ...definition, attributes: new Map([...others, ["uri", namespace]]) };
  });
  await executeAll(definitions, step.deeper("antlibs"));
}
