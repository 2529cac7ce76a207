import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));
const project = (name, include, timeout, env = {}) => ({
  extends: true,
  test: { name, include, env, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  resolve: {
    alias: [{ find: /^@propertyhelper\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }],
  },
  test: {
    // Many tests wait for a process, so each core can have a worker.
    maxWorkers: "100%",
    projects: [
      // These need no network, and reading a machine's extra certificates can double the time of each process that they start.
      project("unit", ["packages/*/src/**/*.test.ts", "tests/*.test.ts"], 120_000, {
        NODE_EXTRA_CA_CERTS: "",
      }),
      project("install", ["tests/install/*.test.ts"], 900_000),
      project("editor", ["editors/*/*.test.ts"], 300_000),
      project("browser", ["playground/*.test.ts"], 120_000),
    ],
  },
});
