import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { PropertyError } from "@propertyhelper/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { RUNS, textOf } from "../../../tests/generated.js";

fc.configureGlobal(RUNS);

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
  const path = join(folder(), "build.xml");
  await fc.assert(
    fc.asyncProperty(textOf(DTD, 6), textOf(XML, 4), async (dtd, body) => {
      writeFileSync(path, `<!DOCTYPE project [${dtd}]><project>${body}</project>`);
      await evaluateBuildFile(path).catch((error) => expect(error).toBeInstanceOf(PropertyError));
    }),
  );
});
