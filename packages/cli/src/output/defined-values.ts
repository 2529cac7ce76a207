import { mapInOrder } from "@propertyhelper/core";
import type { Workspace } from "@propertyhelper/project";

/** The properties that the files, `-D` and the build file define, sorted by name. */
export async function definedValues({
  helper,
  definedNames,
  settle,
}: Workspace): Promise<[string, string][]> {
  const names = definedNames().sort();
  const values = await settle(() => mapInOrder(names, (name) => helper.getProperty(name)?.toString()));
  return names.flatMap((name, index) => (values[index] === undefined ? [] : [[name, values[index]]]));
}
