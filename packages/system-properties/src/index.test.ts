import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { systemProperties } from "./index.js";

test("a file cannot change a system property, but a user can", () => {
  const helper = new PropertyHelper({ delegates: systemProperties(), properties: { "user.dir": "file" } });
  expect(helper.getProperty("user.dir")).toBe(process.cwd());
  helper.setUserProperty("user.dir", "user");
  expect(helper.getProperty("user.dir")).toBe("user");
});

test.runIf(process.platform === "linux" && process.arch === "x64")("Java's spellings", () => {
  const helper = new PropertyHelper({ delegates: systemProperties() });
  expect(["os.name", "os.arch", "line.separator"].map((name) => helper.getProperty(name))).toEqual([
    "Linux",
    "amd64",
    "\n",
  ]);
  expect(helper.getPropertyNames().filter((name) => helper.getProperty(name) === undefined)).toEqual([]);
});
