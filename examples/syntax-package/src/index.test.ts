import { PropertyHelper } from "@propertyhelper/core";
import { type Syntax, setAll } from "@propertyhelper/resolve";
import { checkSyntax } from "@propertyhelper/testkit";
import { expect, test } from "vitest";
import pkgConfigSyntax from "./index.js";

const text = `# The library tea
prefix=/usr
libdir=\${prefix}/lib # a comment
early=\${late}
late=1

Libs: -L\${libdir} \\
  -ltea
`;

function valueIn(syntax: Syntax, name: string): unknown {
  const helper = new PropertyHelper({ delegates: syntax.delegates });
  const file = { path: "/opt/tea/lib/pkgconfig/tea.pc", format: "properties", text };
  const settings = syntax.parse?.(file, (warning) => expect.fail(warning.message)) ?? [];
  setAll(
    helper,
    settings.map((setting) => ({ ...setting, file: file.path })),
  );
  return helper.getProperty(name);
}

test("it keeps the contract", async () => {
  await checkSyntax(pkgConfigSyntax(), { texts: ["${prefix}"], files: { "tea.pc": text } });
});

test("a value is built from the lines above it", () => {
  expect(valueIn(pkgConfigSyntax(), "Libs")).toBe("-L/usr/lib -ltea");
  expect(valueIn(pkgConfigSyntax(), "early")).toBe("");
});

test("with definePrefix, the prefix is where the file lies", () => {
  expect(valueIn(pkgConfigSyntax({ definePrefix: true }), "libdir")).toBe("/opt/tea/lib");
});
