import { PropertyError } from "@propertyhelper/core";
import { parseProperties, readPropertyFile } from "@propertyhelper/property-files";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome, sharedFolder } from "../../../tests/fixtures.js";
import { RUNS, textOf } from "../../../tests/generated.js";

fc.configureGlobal(RUNS);

const { write } = sharedFolder();

test("any .properties text gives entries or a syntax error", () => {
  const text = textOf([..."\\\n\r \t\f=:#!au", "0041", "\uFEFF"], 20);
  fc.assert(
    fc.property(text, (it) => [undefined, "SYNTAX"].includes(outcome(() => parseProperties(it)).error)),
  );
});

test.each([
  [".env", textOf([..."\"'`\\\n\r =#A", "export "])],
  ["a.json", textOf([...'{}[],:"1 ', '"a"', "null"])],
  ["a.yaml", textOf([..."\n -[]{},?|", "a", ": ", "&x ", "*x", "<<", "---", "!!set ", "!!omap "])],
  ["a.properties", fc.uint8Array()],
])("any %s gives a result or a PropertyError", async (file, contents) => {
  await fc.assert(
    fc.asyncProperty(contents, async (content) => {
      const path = write(file, content);
      await readPropertyFile(path).catch((error) => expect(error).toBeInstanceOf(PropertyError));
    }),
  );
});
