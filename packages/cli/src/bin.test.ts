import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { builtFiles } from "../../../scripts/imports.js";
import { bin } from "../../../tests/command.js";
import { root } from "../../../tests/fixtures.js";

test("get loads one file of the command, and none of what checks folders or serves editors", () => {
  const script = `process.argv.splice(1, 0, ${JSON.stringify(bin)});
    process.on("exit", () => require("node:fs").writeSync(1, JSON.stringify(Object.keys(require.cache))));
    require(process.argv[1]);`;
  const args = ["-e", script, "get", "port", "-p", "examples/app.properties"];
  const [value, loaded] = execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }).split("\n");
  expect(value).toBe("8080");
  const [executable, main, ...others] = JSON.parse(loaded);
  expect([executable, others]).toEqual([bin, []]);
  const withAnalysis = builtFiles(dirname(bin), /\.cjs$/).filter((file) =>
    /function (searchProjects|analyzeOpen)\(/.test(readFileSync(file, "utf8")),
  );
  expect(withAnalysis).toHaveLength(1);
  expect(withAnalysis).not.toContain(main);
});
