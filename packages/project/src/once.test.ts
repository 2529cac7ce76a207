import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

/** What a check has written into the file `log`. */
function logOf(files, ...args) {
  const cwd = folder({ ...files, log: "" });
  const env = files["spy.cjs"] && { NODE_OPTIONS: "--require ./spy.cjs" };
  const { stderr } = command(cwd, ["check", ...args], { env });
  return { stderr, lines: readFileSync(join(cwd, "log"), "utf8").split("\n").filter(Boolean).sort() };
}

const SPY = `const fs = require("node:fs");
  for (const method of ["open", "openSync"]) {
    const original = fs[method];
    fs[method] = (path, ...rest) => {
      if (/(compose\\.yaml|\\.env|application\\.yml|build\\.xml)$/.test(path))
        fs.appendFileSync("log", require("node:path").basename(path) + "\\n");
      return original(path, ...rest);
    };
  }`;

test.each([
  [".", [".env", "application.yml", "build.xml", "compose.yaml"]],
  ["compose.yaml", [".env", "compose.yaml"]],
])("check %s opens each file once, though it has problems to place", (what, opened) => {
  const { stderr, lines } = logOf(
    {
      "spy.cjs": SPY,
      ".env": "TAG=1\nA=${TGA}",
      "compose.yaml": "services:\n  a:\n    image: a:${TGA}\n",
      "application.yml": "tag: 1\na: ${tga}",
      "build.xml": '<project><property name="tag" value="1"/><echo>${tga}</echo></project>',
    },
    what,
  );
  expect(stderr.match(/did you mean/g)).toHaveLength(opened.length);
  expect(lines).toEqual(opened);
});

test.each([".", "t.txt"])("check %s runs a factory once, and reads each placeholder once", (what) => {
  const { stderr, lines } = logOf(
    {
      "propertyhelper.config.json": '{ "delegates": ["./p.mjs"], "files": ["p"], "templates": ["t.txt"] }',
      "p.mjs": `import { appendFileSync } from "node:fs";
        const log = (line) => appendFileSync("log", line + "\\n");
        export default () => log("factory") ?? {
          name: "angles", triggers: "<", opener: "<", extent: { closer: ">" },
          readPlaceholder(text, pos) {
            const name = text.slice(pos.index + 1, (pos.index = text.indexOf(">", pos.index) + 1) - 1);
            return log(name) ?? name;
          },
        };`,
      p: "host=h\nport=1\nurl=<port> <prot>",
      "t.txt": "<host> <hsot>",
    },
    what,
  );
  expect(stderr.match(/did you mean/g)).toHaveLength(2);
  expect(lines).toEqual(["factory", "host", "hsot", "port", "prot"]);
});
