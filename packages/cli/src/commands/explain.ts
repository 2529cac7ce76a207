import { explainer, formatExplanation, maskExplanation } from "@propertyhelper/explain";
import { showPath, unsetProblem } from "@propertyhelper/project";
import type { Command } from "../call/arguments.js";
import { READS_VALUES } from "../call/help.js";
import { conclude, openValues } from "../call/workspace.js";
import { print } from "../terminal.js";

export const explain: Command = {
  usage: "explain NAME",
  summary: "show a value, its source, its parts and the settings that lost",
  reads: READS_VALUES,
  example: "explain db.url -p local.properties -p app.properties",
  operands: 1,
  options: ["json", "mask", "service"],
  async run(call) {
    const name = call.operands[0] as string;
    const listener = explainer();
    const workspace = await openValues(call, { listener, isSelective: true });
    const explanation = await workspace.settle(() => listener.explain(workspace.helper, name), name);
    if (!(await conclude(call, workspace))) return false;

    const uncertain = await workspace.build?.uncertaintyOf(name);
    const asText = (key: string, value: unknown): unknown =>
      key === "value" ? (value?.toString() ?? null) : value;
    const { options, secrets } = call;
    const asJson = (): string => {
      const answer = options.mask
        ? { ...maskExplanation(explanation, secrets), uncertain: secrets.maskData(uncertain) }
        : { ...explanation, uncertain };
      return JSON.stringify(answer, asText, 2);
    };
    print(`${options.json ? asJson() : formatExplanation(explanation, showPath, secrets)}\n`);
    if (explanation.value === undefined) call.onProblem(await unsetProblem(name, workspace));
    return explanation.value !== undefined;
  },
};
