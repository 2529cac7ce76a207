import { Branch, toData } from "@propertyhelper/config";
import { mapInOrder, PropertyError } from "@propertyhelper/core";
import { treeOf } from "../workspace/tree.js";
import { type Filling, isSyntaxError } from "./filling.js";
import { placed, wholeText } from "./template-file.js";

/** A parsed template takes a hundred times its size in memory. */
const LONGEST = 2 ** 23;

/** Parses a template as YAML, and gives the step that fills its scalars. The lists and maps of the files are values too. */
export async function readYaml(filling: Filling): Promise<() => Promise<void>> {
  const { template, workspace, helper, output } = filling;
  const { collector, claim, declared } = workspace;
  const text = wholeText(template);
  if (text.length > LONGEST) {
    const reason = `A YAML template may have up to ${LONGEST / 2 ** 20} MiB; split it, or add --escape none to fill it as text.`;
    throw new PropertyError("LIMIT", reason);
  }
  const { YamlTemplate } = await import("@propertyhelper/yaml");
  const hasBranches = declared.some(({ name, shape }) => shape || /[.[]/.test(name)) || workspace.build;
  const tree = hasBranches ? treeOf(workspace) : undefined;
  const yaml = new YamlTemplate(helper, text, {
    ...filling.optionsFor((offset) => offset),
    valuesOnly: claim.format === "yaml",
    droppedTags: claim.droppedTags,
    collectionFor:
      tree &&
      ((name, lookup) => {
        const value = tree.mayBranch(name) ? tree.at(name, lookup) : undefined;
        return value instanceof Branch ? toData(value) : undefined;
      }),
  });
  filling.parts = yaml.slots.map((slot) => ({ text: slot.text, offsetOf: (index) => slot.offsetOf(index) }));

  return async () => {
    // An async call may come to a scalar more than once.
    const broken = new Map<unknown, PropertyError>();
    const evaluate = (): unknown[] =>
      mapInOrder(yaml.slots, (slot) => {
        try {
          return yaml.fill(slot);
        } catch (error) {
          if (!isSyntaxError(error)) throw error;
          broken.set(slot, error);
          return slot.text;
        }
      });
    try {
      filling.write(yaml.write(await workspace.wait(evaluate), { keepsLayout: output !== undefined }));
    } catch (error) {
      throw placed(error, template.file);
    }
    for (const error of broken.values()) filling.addSyntaxError(error, (offset) => offset);
    if (tree) collector.excuse(tree.aliases);
  };
}
