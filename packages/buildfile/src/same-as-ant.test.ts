import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, join, sep } from "node:path";
import { systemProperties } from "@propertyhelper/system-properties";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { conformance, root } from "../../../tests/fixtures.js";

// The answers were recorded on Linux.
const system = `${systemProperties().evaluate("os.name")} ${sep} ${delimiter}`;

const cases = [join(conformance, "buildfiles"), join(root, "tests/fixtures/ant")].flatMap((parent) =>
  readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => {
      const dir = realpathSync(join(parent, name));
      return JSON.parse(readFileSync(join(dir, "expected.json"), "utf8")).map((run) => ({
        name,
        dir,
        ...run,
      }));
    }),
);

test.each(cases)("$name: run $args", ({ dir, args, stdout, fails }) => {
  const result = command(dir, ["run", "--no-config", ...args], { env: { TZ: "UTC", SOURCE_DATE_EPOCH: "" } });
  const lines = stdout.map((line) => `${line.replaceAll("<dir>", dir).replace("Linux / :", system)}\n`);
  expect(result.stdout).toBe(lines.join(""));
  expect(result.status, result.stderr).toBe(fails ? 1 : 0);
});
