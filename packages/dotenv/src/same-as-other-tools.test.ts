import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadEnv, loadEnvSync } from "@propertyhelper/dotenv";
import { expect, test } from "vitest";
import { folder, root, rows } from "../../../tests/fixtures.js";

test("a file gives the other tools' recorded values, sync and async", async () => {
  const file = join(folder(), "sample");
  for (const { input, env, expected } of rows("dotenv.jsonl", join(root, "tests/fixtures/dialects"))) {
    writeFileSync(file, input);
    for (const load of [loadEnv, loadEnvSync]) {
      const { values } = await load({ files: [file], env: { ...env }, onWarning() {} });
      expect.soft(values, JSON.stringify([input, env])).toEqual(expected);
    }
  }
});
