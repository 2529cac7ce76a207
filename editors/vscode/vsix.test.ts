import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { editorIn } from "../../tests/editor.js";
import { folder, root } from "../../tests/fixtures.js";

test("the .vsix holds a server that runs by itself, and loads a plugin in TypeScript", async () => {
  const cwd = folder();
  execFileSync("npm", ["run", "vsix", "--", join(cwd, "a.vsix")], { cwd: root, stdio: "pipe" });
  execFileSync("unzip", ["-q", "a.vsix"], { cwd });
  const { main, capabilities } = JSON.parse(readFileSync(join(cwd, "extension/package.json"), "utf8"));
  expect(readFileSync(join(cwd, "extension", main), "utf8")).toContain("workspace.isTrusted");
  expect(capabilities.untrustedWorkspaces.supported).toBe("limited");

  const project = folder({
    "propertyhelper.config.ts": 'const syntax: string = "spring"; export default { syntax };',
    "application.yml": "host: h\nurl: ${hsot}\n",
  });
  const editor = await editorIn(project, [join(cwd, "extension/server/index.cjs")], { trusted: true });
  expect(await editor.shown()).toEqual([
    'application.yml:1:5 ${hsot} is unset; did you mean "host"? That name is at application.yml:1.',
  ]);
  await editor.quit();
});
