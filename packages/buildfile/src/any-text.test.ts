import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { PropertyError } from "@propertyhelper/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sharedFolder } from "../../../tests/fixtures.js";
import { RUNS, textOf } from "../../../tests/generated.js";

fc.configureGlobal(RUNS);

const { write } = sharedFolder();

const XML = [
  "<echo>",
  "</echo>",
  "&e;",
  "&f;",
  "${",
  "<property name='a' value='&e;'/>",
  "<m/>",
  "<macrodef name='m'><sequential>",
  "</sequential></macrodef>",
  "<tstamp><format/></tstamp>",
  "<path id='p' refid='p'/>",
  "${toString:p}",
  "<antcall/>",
];
const DTD = [
  "<!ENTITY e '",
  "<!ENTITY % p '",
  "<!ENTITY f SYSTEM '",
  "'>",
  "&e;",
  "&#",
  "60;",
  "%p;",
  "%",
  "<a/>",
  "<!--",
  "-->",
];

test("any build.xml gives a result or a PropertyError", async () => {
  await fc.assert(
    fc.asyncProperty(textOf(DTD, 6), textOf(XML, 4), async (dtd, body) => {
      const path = write("build.xml", `<!DOCTYPE project [${dtd}]><project>${body}</project>`);
      await evaluateBuildFile(path).catch((error) => expect(error).toBeInstanceOf(PropertyError));
    }),
  );
});
