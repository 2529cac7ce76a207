import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../tests/fixtures.js";

test("UNSET and PropertyError hold between the ESM and CommonJS builds", () => {
  const script = `const cjs = require("./dist/index.cjs");
    import("./dist/index.js").then((esm) => console.log(
      cjs.PropertyHelper === esm.PropertyHelper, cjs.UNSET === esm.UNSET, new cjs.PropertyError("X", "") instanceof esm.PropertyError, new Error() instanceof esm.PropertyError))`;
  const output = execFileSync(process.execPath, ["-e", script], {
    cwd: join(root, "packages/core"),
    encoding: "utf8",
    env: { PATH: process.env.PATH },
  });
  expect(output).toBe("false true true false\n");
});

test("two copies of core work inside each other", () => {
  const script = `const cjs = require("./dist/index.cjs");
    import("./dist/index.js").then(async (esm) => {
      const asked = [];
      const inner = new cjs.PropertyHelper({ delegates: { name: "slow", evaluate: async (name) => asked.push(name) } });
      const outer = new esm.PropertyHelper({ delegates: { name: "via", evaluate: (name) => inner.getProperty(name) } });
      console.log(await outer.settle(() => cjs.mapInOrder(["a", "b", "a"], (name) => outer.getProperty(name))), asked);
    })`;
  const options = { cwd: join(root, "packages/core"), encoding: "utf8", env: { PATH: process.env.PATH } };
  expect(execFileSync(process.execPath, ["-e", script], options)).toBe("[ 1, 2, 1 ] [ 'a', 'b' ]\n");
});
