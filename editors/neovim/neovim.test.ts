// Drives the server from a real Neovim, with the manual's own lines as its config.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../tests/fixtures.js";
import { blocksIn, section } from "../../tests/manual.js";
import { runIn, userProject } from "../../tests/user-project.js";

const THIRD_PARTY = `import { delimitedExpander } from "@propertyhelper/expander-delimited";
export default () => ({
  name: "ini",
  delegates: delimitedExpander({ open: "%(", close: ")s" }),
  claims: (names) => names.filter((it) => it.endsWith(".ini")).map((it) => ({ files: [it] })),
});`;

test.each([
  [
    "a Compose project",
    { "compose.yaml": "image: ${TAG}\n", ".env": "TAG=1.4\n" },
    { file: "compose.yaml", typed: "other: ${TGA}", cursor: [0, 10] },
    {
      diagnostics: [[1, 7, '${TGA} is unset; did you mean "TAG"? That name is at .env:1.']],
      hover: 'TAG = "1.4"  from .env:1',
      definition: [".env:0"],
      references: ["compose.yaml:0"],
      completion: ["TAG"],
    },
  ],
  [
    "a Spring folder",
    { "application.yml": "maxSize: 1\nuse: ${max-size}\n", "application-prod.yml": "maxSize: 2\n" },
    { file: "application.yml", typed: "é: ${max-sise}", cursor: [1, 9] },
    {
      diagnostics: [
        [2, 4, '${max-sise} is unset; did you mean "maxSize"? That name is at application.yml:1.'],
      ],
      hover: expect.stringMatching(/^max-size = "1".*from application.yml:1/s),
      definition: ["application-prod.yml:0", "application.yml:0"],
      references: ["application.yml:1"],
      completion: ["maxSize", "use", "é"],
    },
  ],
  [
    "a third party's syntax",
    {
      "propertyhelper.config.json": '{ "syntax": "./ini.mjs" }',
      "ini.mjs": THIRD_PARTY,
      "a.ini": "host=h\nurl=%(host)s\n",
    },
    { file: "a.ini", typed: "other=%(hsot)s", cursor: [1, 7] },
    {
      diagnostics: [[2, 6, '%(hsot)s is unset; did you mean "host"? That name is at a.ini:1.']],
      hover: 'host = "h"  from a.ini:1',
      definition: ["a.ini:0"],
      references: ["a.ini:1"],
      completion: ["host", "other", "url"],
    },
  ],
])("Neovim in %s", (_name, files, steps, expected) => {
  const project = userProject();
  const [{ code }] = blocksIn(section("docs/editors.md"), "lua");
  for (const [name, text] of Object.entries({ ...files, "init.lua": code }))
    writeFileSync(join(project, name), text);
  const variables = [`STEPS=${JSON.stringify(steps)}`, `HOME=${project}`];
  const options = [
    "--headless",
    "-n",
    "-i",
    "NONE",
    "-u",
    "init.lua",
    "--cmd",
    "let g:propertyhelper_trusted = v:true",
  ];
  const drive = `luafile ${join(root, "editors/neovim/drive.lua")}`;
  expect(JSON.parse(runIn(project, "env", ...variables, "nvim", ...options, "-c", drive))).toEqual(expected);
});
