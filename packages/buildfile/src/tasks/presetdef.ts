import { fail } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { rawAttribute } from "../api/written-element.js";
import { builtIn } from "./built-in.js";

export const presetdef = builtIn(
  "presetdef",
  (element, context) => {
    const preset = element.written.children[0] ?? fail(element, "This <presetdef> needs a task inside.");
    // The preset may take the name of the task that it wraps, so that is looked up now.
    const task = context.taskFor(preset);

    function run({ written: call }: TaskElement, caller: TaskContext): Promise<void> {
      const defaults = [...preset.attributes].filter(
        ([name]) => rawAttribute(call, name.toLowerCase()) === undefined,
      );
      const hasText = call.text.trim() !== "";
      const ownPassages = [...(call.passages ?? [])].filter(([key]) => key || hasText);
      return caller.runWith(task, {
        ...call,
        name: preset.name,
        namespace: preset.namespace,
        attributes: new Map([...defaults, ...call.attributes]),
        doubts: new Map([...(preset.doubts ?? []), ...(call.doubts ?? [])]),
        children: [...preset.children, ...call.children],
        text: hasText ? call.text : preset.text,
        passages: new Map([...(preset.passages ?? []), ...ownPassages]),
      });
    }

    context.define({ ...builtIn(element.need("name"), run, "nothing"), namespace: element.get("uri") });
  },
  "attributes",
);
