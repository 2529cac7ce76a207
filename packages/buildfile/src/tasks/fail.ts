import { holds, onlyChild } from "../conditions.js";
import { configure } from "../configure.js";
import { fail } from "../place.js";
import type { Project } from "../project.js";
import type { Element } from "../xml/element.js";

export async function failTask(element: Element, project: Project): Promise<void> {
  const { build, helper } = project;
  // Only the decision can make the failure uncertain, and the message cannot.
  const attributes = new Map([...element.attributes].filter(([name]) => /^(if|unless)$/i.test(name)));
  const node = await configure({ ...element, attributes, text: "" }, project, { quiet: true });
  const [condition] = node.all("condition");
  const fails = condition ? await holds(onlyChild(condition)) : await helper.settle(() => node.passes());
  if (build.doubt) return build.guess("whether <fail> stops the build", node, build.doubt);
  if (!fails) return;

  const [whole] = await build.apart(() => configure(element, project, { shallow: true, quiet: true }));
  const gates = [...node.values.keys()].map((gate) => `${gate}=${node.get(gate)}`).join(" and ");
  fail(
    node,
    `${whole.get("message") ?? ""}${whole.text}`.trim() || gates || "<fail> stopped the build",
    "FAILED",
  );
}
