import { explainer, formatExplanation } from "@propertyhelper/explain";
import { reportUnset } from "../advice.js";
import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import { print, showPath } from "../terminal.js";
import { open } from "../workspace.js";

export const explain: Command = {
  usage: "explain NAME",
  summary: "show a value, its source, its parts and the settings that lost",
  example: "explain db.url -p local.properties -p app.properties",
  operands: 1,
  options: ["json"],
  async run(call) {
    const name = call.operands[0] as string;
    const listener = explainer();
    const workspace = await open(call, { listener, isSelective: true });
    const explanation = await workspace.settle(() => listener.explain(workspace.helper, name), name);
    if (!(await conclude(workspace))) return false;

    const uncertain = await workspace.build?.uncertaintyOf(name);
    const asText = (key: string, value: unknown): unknown =>
      key === "value" ? (value?.toString() ?? null) : value;
    print(
      `${call.options.json ? JSON.stringify({ ...explanation, uncertain }, asText, 2) : formatExplanation(explanation, showPath)}\n`,
    );
    if (explanation.value === undefined) reportUnset(name, workspace);
    return explanation.value !== undefined;
  },
};
