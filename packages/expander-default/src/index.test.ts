import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";
import { defaultExpander } from "./index.js";

const helper = new PropertyHelper({ delegates: defaultExpander(), properties: { a: "1", "b${a": "2" } });

test.each([
  ["a name ends at the first }", "${a} ${b${a}}", "1 2}"],
  ["$$ is one $", "$${a} $$${a}", "${a} $1"],
  ["any other $ is text", "$a $", "$a $"],
  ["an opener at the very end is text", "a ${", "a ${"],
])("%s", (_title, text, expected) => expect(helper.expand(text)).toBe(expected));

test("an opener that is never closed is an error at its place", () => {
  expect(thrown(() => helper.expand("${a} ${a"))).toMatchObject({ code: "SYNTAX", offset: 5 });
});
