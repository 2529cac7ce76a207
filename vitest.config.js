import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));
const project = (name, include, timeout) => ({
  extends: true,
  test: { name, include, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  resolve: {
    alias: [{ find: /^@propertyhelper\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }],
  },
  test: {
    // Many tests wait for a process, so each core can have a worker.
    maxWorkers: "100%",
    projects: [
      project("unit", ["packages/*/src/**/*.test.ts", "tests/*.test.ts"], 120_000),
      project("install", ["tests/install/*.test.ts"], 900_000),
      project("editor", ["editors/*/*.test.ts"], 300_000),
      project("browser", ["playground/*.test.ts"], 120_000),
    ],
  },
});
