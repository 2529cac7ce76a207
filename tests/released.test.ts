import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./fixtures.js";
import { runIn, userProject } from "./user-project.js";

test.each([
  [process.execPath, "library.mjs"],
  ["sh", "command.sh"],
])("the frozen %s %s still runs", (program, script) => {
  const project = userProject();
  cpSync(join(root, "tests/released"), project, { recursive: true });
  expect(runIn(project, program, script)).toBe("ok\n");
});
