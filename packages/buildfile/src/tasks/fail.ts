import { fail } from "../api/place.js";
import type { TaskElement } from "../api/task-element.js";
import { rawAttribute, withOnly } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { onlyChild } from "./condition.js";

export const failTask = builtIn(
  "fail",
  async ({ written }, context) => {
    const { helper } = context;
    // Only the decision can make the failure uncertain, and the message cannot.
    const decision = { ...withOnly(written, (key) => key === "if" || key === "unless"), text: "" };
    const gates = (await context.expand(decision, { quiet: true })) as TaskElement;
    const [condition] = gates.all("condition");
    const fails = condition
      ? await context.holds(onlyChild(condition))
      : await helper.settle(
          () =>
            helper.testIfCondition(gates.value("if")) && helper.testUnlessCondition(gates.value("unless")),
        );
    if (context.doubt && (fails || context.ownDoubt)) {
      context.guess("whether <fail> stops the build", context.doubt);
      context.mightFail(context.doubt);
    }
    if (!fails || context.doubt) return;

    const whole = await context.fork().expand(written, { shallow: true, quiet: true });
    // Filled, a stranger's message could print any file or variable into the log of a check.
    const shown = (key: string): string =>
      (context.isCheck ? rawAttribute(written, key) : (gates.get(key) ?? whole?.get(key))) ?? "";
    const message = `${shown("message")}${(context.isCheck ? written : whole)?.text}`.trim();
    const why = gates.keys.map((gate) => `${gate}=${shown(gate)}`).join(" and ");
    fail(written, message || why || "A <fail> without a message stopped the build.", "FAILED");
  },
  "nothing",
);
