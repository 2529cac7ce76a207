import { springPreset } from "@propertyhelper/preset-spring";
import type { Syntax } from "@propertyhelper/resolve";
import { systemProperties } from "@propertyhelper/system-properties";
import { mainResourcesOf } from "./application.js";
import { claimFiles } from "./claims.js";
import { ConfigTree } from "./config-tree.js";
import { standardCandidates } from "./locations.js";
import { checkNamedFiles } from "./named-files.js";
import { relaxedForm, variablesFor } from "./names.js";
import { otherNames } from "./other-names.js";
import { listShapes, settingsOf } from "./settings.js";

/** Spring Boot's placeholders, files, profiles and relaxed names. Make a new one for each helper. */
export function springSyntax(): Syntax {
  const names = otherNames();
  return {
    name: "spring",
    delegates: [names.evaluator, springPreset(), systemProperties()],
    environment: true,
    variablesFor,
    plainName: relaxedForm,
    claims: claimFiles,
    filesIn: (folder) =>
      [mainResourcesOf(folder), folder]
        .flatMap((it) => standardCandidates(it, ["application"]))
        .map(({ stem, ending }) => stem + ending)
        .reverse(),
    async readSettings(sources, context) {
      const tree = new ConfigTree(context);
      await tree.load(sources);
      checkNamedFiles(sources, tree, context);
      const layers = tree.layers();
      names.show(layers, context);
      return [...settingsOf(layers, context), ...(context.shapes ? listShapes(layers) : [])];
    },
  };
}

export default springSyntax;
