import { configure } from "../configure.js";
import { fail } from "../place.js";
import type { Project } from "../project.js";
import { type Element, keyOf, rawAttribute } from "../xml/element.js";

export async function presetdef(element: Element, project: Project): Promise<void> {
  const node = await configure(element, project, { shallow: true });
  const preset = element.children[0] ?? fail(element, "<presetdef> needs a task inside");
  // The preset may take the name of the task that it wraps, so that is looked up now.
  const task = project.taskFor(preset);
  const { doubt } = project.build;

  project.definitions.set(keyOf({ namespace: node.get("uri"), name: node.need("name") }), (call, caller) => {
    const defaults = [...preset.attributes].filter(
      ([name]) => rawAttribute(call, name.toLowerCase()) === undefined,
    );
    const { name, namespace } = preset;
    const attributes = new Map([...defaults, ...call.attributes]);
    const children = [...preset.children, ...call.children];
    caller.build.suspect(doubt);
    return task(
      { ...call, name, namespace, attributes, children, text: call.text.trim() ? call.text : preset.text },
      caller,
    );
  });
}
