import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { analyze, findProjects } from "./index.js";

const config = (file) => ({ "propertyhelper.config.json": JSON.stringify({ files: [file] }) });

// In each text, « and » stand around the placeholder that is to be found.
test.each([
  [".env", 'HOST=h\nX="\\${HSOT} «${HSOT}»"\n'],
  [".env", 'HOST=h\r\nX="a\\n\\"b\\"\r\n  «$HSOT» c"\r\n'],
  [".env", "HOST=h\n# ${HSOT}\nexport X=«${HSOT}» # ${HSOT}\n"],
  [".env", 'HOST=h\nX="\\$\\$ \\${HSOT} «${HSOT}»"\n', { "compose.yaml": "" }],
  [".env", "HOST=h\nA=1\nX=${A:-«${HSOT}»}\n"],
  [".env", "HOST=h\nURL=pg://u:secret@«$HSOT»/db\n"],
  ["application.properties", "host=h\nx=\\u00e9\\t\\: «${hsot}»\n"],
  ["application.properties", "host=h\nx=é «${hsot}»\n"],
  ["application.properties", "host=h\nx=a,\\\n    b,\\\n    «${hsot}»\n"],
  ["application.properties", "host=h\nx=«${hs\\\n   ot}»\n"],
  ["application.properties", "host=h\nx=«\\u0024{hsot}»\n"],
  ["application.properties", "host=h\nx=\\\\${hsot} «${hsot}»\n"],
  ["application.yml", "host: h\nx: >- # ${hsot}\n  one\n  two «${hsot}»\n"],
  ["application.yml", "host: h\nx: |\n  one\n\n  «${hsot}»\n"],
  ["application.yml", "host: h\nx: # ${hsot}\n  # ${hsot}\n  «${hsot}»\n"],
  ["application.yml", "host: h\nx: 'it''s ''\n  «${hsot}»'\n"],
  ["application.yml", 'host: h\nx: "\\t\\u00e9\\\n  \\"«${hsot}»"\n'],
  ["application.yml", "host: h\nx: { a: '${host}', b: '«${hsot}»' }\n"],
  ["application.yml", "host: h\nx: &x «${hsot}»\ny: *x\n"],
  ["application.yml", "host: h\n'[${hsot}]': «${hsot}»\n"],
  ["application.yml", "\uFEFFhost: h\r\nx:\r\n  - a\r\n  - «${hsot}»\r\n"],
  ["compose.yaml", "# ${HSOT}\na: $${HSOT} «${HSOT}» # ${HSOT}\n", { ".env": "HOST=h" }],
  ["compose.yaml", "a: >\n  ${A:-one\n  two}\n  «${HSOT}»\n", { ".env": "HOST=h" }],
  ["a.json", '{"host": "h", "a": "$${hsot}", "b":\n "\\"\\u00e9«${hsot}»"}', config("a.json")],
  [
    "a.xml",
    '<properties><entry key="host">$${hsot}</entry><entry key="x">&lt;&amp; «${hsot}»</entry></properties>',
    config("a.xml"),
  ],
  [
    "build.xml",
    '<project><property name="host" value="h"/>\n<!-- ${hsot} --><echo message="&lt;\n «${hsot}»"/></project>',
  ],
])("in %s, the place is that of %j", async (file, marked, others = {}) => {
  const cwd = folder({ ...others, [file]: marked.replace(/[«»]/g, "") });
  const positionOf = (mark) => {
    const lines = marked
      .slice(0, marked.indexOf(mark))
      .replace(/[«\uFEFF]/g, "")
      .split("\n");
    return [lines.length, lines.at(-1).length + 1];
  };
  const [project] = await findProjects(cwd);
  const errors = (await analyze(project)).problems.filter(({ level }) => level === "error");
  expect(errors.map((it) => [it.file, it.line, it.column, it.endLine, it.endColumn])).toEqual([
    [join(cwd, file), ...positionOf("«"), ...positionOf("»")],
  ]);
});
