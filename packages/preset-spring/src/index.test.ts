import { PropertyHelper } from "@propertyhelper/core";
import { springPreset } from "@propertyhelper/preset-spring";
import { resolveAll, setAll } from "@propertyhelper/resolve";
import { expect, test } from "vitest";
import { testDialect, testRecordedAnswers } from "../../../tests/dialect.js";

testRecordedAnswers("spring", springPreset);
testDialect(springPreset);

test("a value that resolve has expanded is not expanded again", () => {
  const entries = {
    escaped: "\\${host}",
    user: "${escaped}",
    item: "${hosts[0]}",
    "hosts.0": "${host}",
    host: "h",
  };
  const helper = new PropertyHelper({ delegates: springPreset() });
  expect(Object.fromEntries(resolveAll(helper, entries))).toMatchObject({ user: "${host}", item: "h" });
  setAll(
    helper,
    Object.entries(entries).map(([name, value]) => ({ name, value })),
  );
  expect([helper, helper.createChild()].map((it) => it.expand("${user}"))).toEqual(["${host}", "${host}"]);
});
