import { join } from "node:path";
import { loadEnv, loadEnvSync } from "@propertyhelper/dotenv";
import { expect, test } from "vitest";
import { root, rows, sharedFolder } from "../../../tests/fixtures.js";

const { write } = sharedFolder();

test("a file gives the other tools' recorded values, sync and async", async () => {
  for (const { input, env, expected } of rows("dotenv.jsonl", join(root, "tests/fixtures/dialects"))) {
    const file = write("sample", input);
    for (const load of [loadEnv, loadEnvSync]) {
      const { values } = await load({ files: [file], env: { ...env }, onWarning() {} });
      expect.soft(values, JSON.stringify([input, env])).toEqual(expected);
    }
  }
});
