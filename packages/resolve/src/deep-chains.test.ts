import { expect, test } from "vitest";
import { runIn, userProject } from "../../../tests/user-project.js";

test("a chain that outgrows the stack is a LIMIT error", () => {
  const script = `const { PropertyHelper, antPreset, resolveAll, stringOpsEvaluator } = require("propertyhelper");
    const chain = Array.from({ length: 2000 }, (_, i) => ["k" + i, "\${k" + (i + 1) + ":-x}"]);
    const helper = new PropertyHelper({ delegates: [antPreset(), stringOpsEvaluator()], limits: { depth: 9999 } });
    try { resolveAll(helper, new Map(chain)); } catch (error) { error.code; }`;
  expect(runIn(userProject(), process.execPath, "-p", script)).toBe("LIMIT\n");
});

test("a chain as long as the depth limit fits on the stack, with an evaluator in each link", () => {
  const script = `const { PropertyHelper, antPreset, resolveAll, stringOpsEvaluator } = require("propertyhelper");
    const chain = Array.from({ length: 256 }, (_, i) => ["k" + i, i < 255 ? "\${k" + (i + 1) + ":-x}" : "end"]);
    resolveAll(new PropertyHelper({ delegates: [antPreset(), stringOpsEvaluator()] }), new Map(chain)).get("k0")`;
  expect(runIn(userProject(), process.execPath, "-p", script)).toBe("end\n");
});
