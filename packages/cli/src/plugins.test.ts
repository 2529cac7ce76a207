import { join } from "node:path";
import { loadEnvSync } from "@propertyhelper/dotenv";
import { describe, expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder, root } from "../../../tests/fixtures.js";

const run = (files, args, options) => command(folder(files), args.split(" "), options);

describe("a syntax of one's own", () => {
  const ini = `export default ({ only }) => ({
    name: "ini", takesOnly: true, environment: true,
    delegates: { name: "angles", triggers: "<", readPlaceholder(text, pos) {
      const [whole, name] = /^<(\\w+)>/.exec(text.slice(pos.index)) ?? [];
      if (!name || (only && !only.includes(name))) return undefined;
      pos.index += whole.length;
      return name;
    } },
    variablesFor: (name) => ["INI_" + name],
    filesIn: () => ["none.ini", "local.ini", "main.ini"],
    parse: ({ text }) => text.split(";").map((pair) => ({ name: pair[0], value: pair.slice(2), line: 1 })),
  });`;
  const files = {
    "node_modules/ini/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/ini/index.js": ini,
    "conf/main.ini": "a~main;b~<a>!;c~main",
    "conf/local.ini": "a~local",
    "conf/c.json": '{ "syntax": "../node_modules/ini/index.js", "files": ["."], "only": ["a", "b", "c"] }',
  };

  test.each([
    ["--syntax ini -p conf", "local! env 1"],
    ["--config conf/c.json", "local! env <d>"],
  ])("with %s reads folders, files and variables its own way", (flags, stdout) => {
    const result = run(files, `expand -Dd=1 ${flags}`, { input: "<b> <c> <d>", env: { INI_c: "env" } });
    expect(result).toMatchObject({ stdout, stderr: "" });
  });

  test.each([
    ["./none.mjs", 1, /no such file/],
    ["./delegate.mjs", 1, /must be \{ name, delegates \}.*--use/],
    ["./object.mjs --only a", 2, /needs a syntax that takes one/],
    ["./object.mjs -p .", 1, /is a folder/],
    ["maven", 2, /one of ant, compose, dotenv/],
  ])("--syntax %s is refused", (flags, status, message) => {
    const modules = {
      "delegate.mjs": 'export default { name: "d", evaluate() {} }',
      "object.mjs": 'export default { name: "o", delegates: [] }',
    };
    expect(run(modules, `list --syntax ${flags}`)).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });

  test.each([
    [
      "parse() { throw Error('bad line') }",
      /^a.ini: error: The member parse of the syntax "my" failed: bad line/,
    ],
    ["parse: ({ text }) => JSON.parse(text)", /^a.ini: error: .*parse .*failed: (?!.*hunter2)/],
    ["async parse() { throw Error('late') }", /^a.ini: error: .*parse .*gave a promise/],
    ["parse: () => ({ a: 1 })", /^a.ini: error: .*parse .*must give a list/],
    ["parse: () => [{ key: 'a', value: '1' }]", /^a.ini: error: .*parse .*\{ name, value \}/],
    ["parse: (_, warn) => warn('text')", /^a.ini: error: .*parse .*onWarning a PropertyError/],
    ["filesIn: async () => []", /filesIn .*gave a promise/, "list -p ."],
    ["defaultFiles: () => 'a.ini'", /defaultFiles .*a list of strings/, "list"],
    ["environment: true, variablesFor: (name) => name", /variablesFor .*a list of strings/],
    ["async readSettings() { throw Error('down') }", /readSettings .*failed: down/],
    ["async readSettings() {}", /readSettings .*must give a list/],
    ["withoutComments() {}", /withoutComments .*must give a string/, "check a.ini"],
    ["enviroment: true", /enviroment .*typo for environment/],
    ["filesin: () => []", /filesin .*typo for filesIn/],
    ["filesIn: ['a.ini']", /filesIn .*must be a function/],
    ["defaultFormat: 'ini'", /defaultFormat .*must be one of properties/],
  ])("the mistake %s is one clear error", (member, message, args = "list -p a.ini") => {
    const files = {
      "my.mjs": `export default { name: "my", delegates: [], ${member} }`,
      "a.ini": "a=hunter2",
    };
    const { status, stderr } = run(files, `${args} --syntax ./my.mjs`);
    expect(stderr).toMatch(message);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*of the syntax "my".*\n$/)]);
  });

  test("it may have members of its own, and use them", () => {
    const module = `export default { name: "my", delegates: [], version: 2, parser: () => [{ name: "a", value: "1" }],
      parse() { return this.parser(); } }`;
    expect(run({ "my.mjs": module, a: "" }, "list -p a --syntax ./my.mjs")).toMatchObject({
      stdout: "a=1\n",
      stderr: "",
    });
  });

  // The answers are those of maven-filtering 3.3.
  test.each([
    ["${a} @a@ ${b} @b@", "1 1 1-1 1-1"],
    ["me@example.org has @a@", "me@example.org has @a@"],
    ["$${a} $a ${none} @none@ \\${a}", "$1 $a ${none} @none@ \\1"],
    ["me@x.org\n${a}\nyou@y.org\n@a@", "me@x.org\n1\nyou@y.org\n1"],
    ["me@x.org ${a} you@y.org ${a}", "me@x.org 1 you@y.org 1"],
    ["${x\n${a}", "${x\n1"],
    ["@none@a@ ${a", "@none@a@ ${a"],
  ])("the Maven example fills %s", (input, stdout) => {
    const args = ["expand", "--syntax", join(root, "examples/maven.js"), "-Da=1", "-Db=${a}-@a@"];
    expect(command(folder(), args, { input })).toMatchObject({ status: 0, stdout });
  });
});

test.each([{}, { HOST: "prod" }, { NODE_ENV: "ci" }, { DOTENV_CONFIG_PATH: "vars" }])(
  "with %j, every command under dotenv gives the values of loadEnv",
  (env) => {
    const cwd = folder({
      ".env": "URL=$HOST/${NONE}$none\nHOST=h\nl[0]=1\nl[1]='$HOST'\na.b=1\na_b=2\nOPTS=-a",
      ".env.local": "OPTS=$OPTS -b\nl[0]=2",
      ".env.ci": "HOST=ci",
      vars: "URL='other'",
    });
    const options = { env: { NODE_ENV: undefined, HOST: undefined, ...env } };
    const { values } = loadEnvSync({ cwd, env: { ...env }, onWarning() {} });
    const ask = (name, ...args) => command(cwd, [name, "--syntax", "dotenv", ...args], options).stdout;
    expect(JSON.parse(ask("list", "--format", "json"))).toEqual(values);
    expect(
      JSON.parse(ask("exec", "--", process.execPath, "-p", "JSON.stringify(process.env)")),
    ).toMatchObject(values);
    expect(ask("get", "URL")).toBe(`${values.URL}\n`);
    expect(JSON.parse(ask("explain", "URL", "--json")).value).toBe(values.URL);
  },
);

test.each([
  ["get B --syntax dotenv", /^$/],
  ["get C --syntax dotenv", /^\.env:1: warning: The value of A goes on after its "#"/],
  ["get B --syntax dotenv -p .env -p .env.local", /named first, so it beats \.env\.local/],
  ["get B --syntax dotenv -p .env.local -p .env", /^$/],
  ["list --syntax compose -p empty", /holds no file that compose reads/],
  ["get D -p .env --syntax compose", /set E further up/],
  ["get a -Da=${vault:db} --syntax ant", /^(?!.*spring).*--use/is],
  ["get a -Da=${port:80} --syntax ant", /^(?!.*--use).*--syntax spring/s],
  ["get port --syntax spring -p .", /^$/],
  ["get B --syntax dotenv --profile test", /^warning: The profile changes nothing/],
  ["get port -p application.yml --syntax ant --profile test", /^warning: The profile changes nothing/],
  ["get port -p profiles.yml --profile test", /^$/],
  ["list --syntax spring -p .", /^application.yml:2: warning: \$\{random.int\} stays/m],
])("%s says %s", (args, message) => {
  const files = {
    ".env": "A=1#2\nB=1\nC=$A\nD=$E\nE=1",
    ".env.local": "B=2",
    "empty/x": "",
    "profiles.yml": "port: 1\n---\nspring.config.activate.on-profile: live",
    "application.yml": "port: 1\nid: ${random.int}\nversion: 1.10",
  };
  expect(run(files, args)).toMatchObject({ status: 0, stderr: expect.stringMatching(message) });
});

test.each([
  ["t --syntax compose", "a: 1 # ${NOPE\nservices: ${SET}", 0, /^$/],
  ["t --syntax compose", "services: '# ${NOPE}' # x", 1, /^t:1:14: error: \$\{NOPE\} is unset/],
  ["t --syntax envsubst", "# ${NOPE}", 1, /unset/],
  ["t --syntax envsubst", "${A:-b}", 0, /warning: .*--syntax compose/],
  ["t --syntax spring", "{{ a }}", 0, /warning: .*--use 'delimited/],
  ["t --syntax compose -p .env", 'command: docker ps --format "{{.Names}}"', 0, /^$/],
  ["t --syntax compose -p .env", "command: '{{range .Mounts}}{{json .}}{{end}}'", 0, /^$/],
  ["t --syntax compose -p .env", "image: {{ app.image }}", 0, /has some of another/],
  ["t --syntax envsubst --only PORT", "$host", 0, /^warning: There was nothing to check/],
  ["t", "costs $5", 0, /^warning: There was nothing to check/],
  ["--syntax dotenv -p .", "", 0, /holds no file that dotenv reads/],
  ["t -Da=1", "${a} $host", 0, /^$/],
  ["-p t", "a=1", 0, /^$/],
])("check %s on %j", (args, text, status, message) => {
  const result = run({ t: text, ...(args.includes(".env") && { ".env": "A=1" }) }, `check ${args}`, {
    env: { SET: "1" },
  });
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test.each([
  ["${a\nb}", /is unset; is a "\}" missing\?\n/],
  ["@a\nb@", /is unset\.\n/],
])("only a brace may be missing in %j", (input, message) => {
  const module = `export default { name: "at", triggers: "@", readPlaceholder(text, pos) {
    pos.index = text.length;
    return text.slice(1, -1);
  } }`;
  expect(run({ "at.mjs": module }, "expand --use ./at.mjs", { input }).stderr).toMatch(message);
});

test("a config that lists Spring's delegate alone still follows spring.profiles.active", () => {
  const files = {
    "propertyhelper.config.json": '{ "delegates": ["@propertyhelper/preset-spring"], "files": ["a.yml"] }',
    "a.yml": "spring.profiles.active: p\nv: 1\n---\nspring.config.activate.on-profile: p\nv: 1.10",
  };
  expect(run(files, "get v")).toMatchObject({ stdout: "1.10\n", stderr: "" });
  files["propertyhelper.config.json"] = '{ "delegates": ["spring"], "files": ["a.yml"], "profiles": ["q"] }';
  expect(run(files, "get v").stdout).toBe("1\n");
  expect(run(files, "get v -Dspring.profiles.active=p").stdout).toBe("1.10\n");
});

test.each([
  [undefined, ["--syntax", './s.mjs={"open":"<"}'], "1 [a>"],
  [["./s.mjs", { open: "[" }], [], "<a> 1"],
  [["./s.mjs", { open: "[" }], ["--syntax", "./s.mjs"], "<a> 1"],
  [["./s.mjs", { opne: "[" }], [], /option "opne" .* is unknown; did you mean "open"/],
  [["./s.mjs", "["], [], /must be an object, not a string/],
  [["ant", { open: "[" }], [], /option "open" .* is unknown/],
  [undefined, ["--syntax", "./s.mjs={open}"], /options of --syntax .* are not valid JSON/],
])("a syntax takes options: %j with %j", (syntax, args, expected) => {
  const cwd = folder({
    "propertyhelper.config.json": JSON.stringify({ syntax }),
    "s.mjs": `export const optionTypes = { open: "string" };
      export default ({ open }) => ({ name: "s", delegates: { name: "s", triggers: open,
        readPlaceholder: (text, pos) => text.slice(pos.index + 1, (pos.index += 3) - 1) } });`,
  });
  const { stdout, stderr } = command(cwd, ["expand", "-Da=1", ...args], { input: "<a> [a>" });
  expect(stdout || stderr).toMatch(expected);
});
