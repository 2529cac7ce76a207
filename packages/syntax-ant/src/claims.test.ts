import { expect, test } from "vitest";
import { claimBuildFile } from "./claims.js";

const CLAIMED = [{ buildFile: "build.xml" }];

test.each([
  ["a project is claimed", '<project name="p"/>', CLAIMED],
  [
    "so is one after a prologue",
    '<?xml version="1.0"?><!-- <a> --><!DOCTYPE project [<!ENTITY e "<b/>">]><project/>',
    CLAIMED,
  ],
  ["another tool's build.xml is not", "<!-- <project> --><build/>", []],
])("%s", async (_title, text, expected) => {
  expect(await claimBuildFile(["build.xml"], { read: async () => text })).toEqual(expected);
});

test("a build.xml that cannot be read is claimed, so that a check says why", async () => {
  const read = () => Promise.reject(new Error("EACCES"));
  expect(await claimBuildFile(["build.xml"], { read })).toEqual(CLAIMED);
  expect(await claimBuildFile(["pom.xml"], { read })).toEqual([]);
});
