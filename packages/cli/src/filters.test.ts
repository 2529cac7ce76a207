import { describe, expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const password = "Tr0ub${4dor:qq}zz";
const expand = (input, flags, files = { "secrets/db": password }) =>
  command(folder(files), ["expand", ...flags.split(" ")], { input });

describe.each(["compose", "dotenv"])("under %s, with no delegate that waits", (syntax) => {
  const flags = `--syntax ${syntax} --use file --use filters`;

  test("a file takes a default and a filter", () => {
    const result = expand("${file:secrets/db:-d} ${file:no:-d} ${file:secrets/db | trim}", flags);
    expect(result).toMatchObject({ stdout: `${password} d ${password}`, stderr: "" });
  });

  test.each([
    ["${HOTS | upper}", "${HOTS | upper} is unset."],
    ["${N | default: M}", "${N | default: M} is unset."],
    ["${file:no}", 'no value for this name; correct it, or give a default after ":-"'],
    ["${file:no | urlencode}", "no value for this name; correct it, or add | default:"],
    ["${file:secrets/db:?need}", 'Only a default after ":-" or a filter applies'],
    ["${PORT:8080}", 'for a default write "PORT:-"'],
    ["${vault:no | urlencode}", 'add a delegate for "vault:"'],
  ])("%s gets the advice that fits", (input, words) => {
    expect(expand(input, flags).stderr).toContain(words);
  });

  test("a file with a filter asks for the filters, if they are missing", () => {
    const { stderr } = expand("${file:secrets/db | trim}", `--syntax ${syntax} --use file`);
    expect(stderr).toContain('add the delegate "filters"');
  });
});

test("under Spring, a file's text is not expanded", () => {
  const files = { "secrets/db": password, "application.properties": "a=${file:secrets/db}\nb=${a}" };
  const input = "${file:secrets/db} ${file:secrets/db:x} ${b} ${b | trim}";
  const { stdout } = expand(input, "--syntax spring -p . --use file --use filters", files);
  expect(stdout).toBe(Array(4).fill(password).join(" "));
});

test("a root in a config counts from the config's folder, and one of --use from the working folder", () => {
  const config = '{ "syntax": "ant", "delegates": [["file", { "root": "." }]] }';
  const files = { db: "outer", "app/db": "inner", "app/c.json": config };
  expect(expand("${file:db}", "--config app/c.json", files).stdout).toBe("inner");
  expect(expand("${file:db}", '--config app/c.json --use file={"root":"."}', files).stdout).toBe("outer");
});

test("a folder's check advises a config for the filters, and passes with it", () => {
  const files = { ".env": "A=a\nB=${A | upper}\n" };
  const { stdout, stderr } = command(folder(files), ["check", "."]);
  expect(stdout + stderr).toContain('the "delegates" of a config that has a "syntax"');
  const config = { "propertyhelper.config.json": '{ "syntax": "dotenv", "delegates": ["filters"] }' };
  expect(command(folder({ ...files, ...config }), ["check", "."]).status).toBe(0);
});

test("a module gives the command filters of one's own, whose failure repeats no value", () => {
  const url = new URL("../../evaluator-filters/dist/index.js", import.meta.url);
  const module = `import { filtersEvaluator } from "${url}"; export default filtersEvaluator({ filters: { int: BigInt } });`;
  const { stderr } = expand("${file:db | base64 | int}", "--use file --use ./own.mjs", {
    db: "c4nary",
    "own.mjs": module,
  });
  expect(stderr).toContain('The filter "int" failed (SyntaxError)');
  expect(stderr).not.toContain("YzRuYXJ5");
});

test("a check finds a typo in the unused default of a store's name", () => {
  const files = { db: "x", ".env": "HOST=1\nA=${file:db:-${HOTS}}\n" };
  const { stdout, stderr } = command(folder(files), "check .env --syntax dotenv --use file".split(" "));
  expect(stdout + stderr).toContain('did you mean "HOST"?');
});
