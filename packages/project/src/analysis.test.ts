import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { analyze, findProjects } from "./index.js";

afterEach(() => vi.unstubAllEnvs());

async function analysisOf(files, options = {}, path = ".") {
  const cwd = typeof files === "string" ? files : folder(files);
  const analyses = [];
  for (const project of await findProjects(join(cwd, path), options))
    analyses.push(await analyze(project, options));
  const problems = analyses.flatMap((it) => it.problems);
  const lines = problems.map(
    ({ file, line, level, message }) => `${relative(cwd, file)}:${line} ${level}: ${message}`,
  );
  return { ...analyses[0], cwd, problems, lines };
}
const config = (content) => ({ "propertyhelper.config.json": JSON.stringify(content) });
const matching = (patterns) => patterns.map((it) => expect.stringMatching(it));

test.each([
  [
    "a typo in a required name",
    { "compose.yaml": "a: ${TGA:?}", ".env": "TAG=1" },
    [/:1 error.*did you mean "TAG"/],
  ],
  [
    "a required name from outside",
    { "compose.yaml": "a: ${TOKEN:?} $B\nb: $B" },
    [/hint: This project needs TOKEN and B from/],
  ],
  ["a default, where the other name is used", { "compose.yaml": "a: ${TAGS:-x} $TAG", ".env": "TAG=1" }, []],
  [
    "names that are both in use",
    { "compose.yaml": "a: $HTTPS_PORT $PGID $IP", ".env": "HTTP_PORT=1\nPUID=1\nID=1" },
    [/hint: No compose file uses/, /hint: This project needs/],
  ],
  ["a name next to its own key", { "application.yml": "DB_URL: ${DB_URI}\nport: ${PORT}" }, [/hint/]],
  [
    "a key that takes the variable of its name",
    { "application.yml": "DB_URL: ${DB_URL:x}" },
    [/hint.*DB_URL/],
  ],
  ["a cycle", { "application.yml": "a: ${b}\nb: ${a}" }, [/error.*circular/]],
  [
    "a typo in another spelling",
    { "application.yml": "app.maxSize: 1\na: ${app.max-sise}" },
    [/error.*"app.maxSize"/],
  ],
  [
    "a typo in a value that always loses",
    { ".env": "HOST=h\nA=$HSOT", ".env.local": "A=1" },
    [/^.env:2 error/],
  ],
  [
    "a typo in each mode, once",
    { ".env": "HOST=h\nA=$HSOT", ".env.a": "B=$HSOT", ".env.b": "" },
    [/^.env:2/, /^.env.a:1/],
  ],
  [
    "a name further down, which Compose does not see",
    { "compose.yaml": "a: $A", ".env": "A=$LATER\nLATER=1" },
    [/warning.*further up/],
  ],
  [
    "a name that only a profile sets",
    { "application.yml": "a: ${db}", "application-x.yml": "db: 1" },
    [/hint.*db/],
  ],
  [
    "a document for two profiles",
    { "application.yml": "host: h\n---\nspring.config.activate.on-profile: a & b\nx: ${hsot}" },
    [/:4 error/],
  ],
  [
    "what only the running application knows",
    {
      "application.yml":
        "spring.profiles.active: '@env@'\nspring.config.import: configserver:x\na: '#{1}'\nb: ${random.int}",
    },
    [],
  ],
  ["an encrypted value", { ".env": 'DOTENV_PUBLIC_KEY=03ab\nA="encrypted:BAbc=="' }, []],
  [
    "a build that lacks an import",
    { "build.xml": '<project><import file="sdk/a.xml"/></project>' },
    [/warning.*not checked/],
  ],
  [
    "a file that the deployment brings",
    { "application.yml": "spring.config.import: file:x.yml\nhost: h\na: ${hsot}" },
    [/:1 warning/, /:3 error/],
  ],
  [
    "a typo in an example",
    { ".env.example": "APP_NAME=x\nA=\"${APP_NAEM} $OTHER\" # $APP_NAMES\nB='$APP_NAEM'" },
    [/:2 error/],
  ],
  [
    "a Compose file that is no YAML",
    { "compose.yaml": 'a: $TGA\nb: "x', ".env": "TAG=1" },
    [/error: The template is not valid YAML/],
  ],
  [
    "other tools' files",
    {
      "compose-ci.yml": "jobs:\n  a: ${{ x }}",
      "a/application.yaml": "{{- if .x }}\na: 1",
      "b/application.yml": "<% if x %>\na: 1",
    },
    [],
  ],
  [
    "the profile of tests, beside the main resources",
    {
      "src/main/resources/application.yml": "host: h\nb: ${OUT}",
      "src/test/resources/application-test.yml": "a: ${host} ${hsot}",
    },
    [/^src.main.*hint.*OUT/, /^src.test.*error.*hsot/],
  ],
  ["a glob that fits nothing", config({ templates: ["*.tlp"] }), [/warning: No file fits "\*.tlp"/]],
  [
    "what a config excludes",
    {
      ...config({ exclude: ["test/", "**/compose.old.yaml"] }),
      "test/a/.env": 'A="',
      "test/propertyhelper.config.json": "{",
      "compose.yaml": "",
      "compose.old.yaml": "a: ${",
    },
    [],
  ],
  [
    "a config's secrets, in a project of another syntax",
    { ...config({ secrets: ["PIN"] }), "a/.env": "PIN=4711x\nHOST=h\nC=${HSOT:?bad 4711x}" },
    [/error.*\(bad \*\*\*\)/],
  ],
  [
    "the secrets of a config whose code may not run",
    {
      ...config({ secrets: ["PIN"], delegates: ["./p.mjs"] }),
      ".env": "PIN=4711x\nHOST=h\nC=${HSOT:?bad 4711x}",
    },
    [/warning.*trust/, /error.*\(bad \*\*\*\)/],
  ],
  ["a name that Compose sets", { "compose.yaml": "a: ${COMPOSE_PROJECT_NAME}" }, []],
  [
    "an import from an SDK",
    { "build.xml": '<project><import file="${sdk}/a.xml"/></project>' },
    [/hint.*stops here/, /hint.*needs sdk/],
  ],
  [
    "a typo behind Spring's default",
    { "application.yml": "server.port: 1\na: ${server.prot:80}" },
    [/warning.*"server.port"/],
  ],
  ["only a profile's file", { "application-test.yml": "a: 1" }, []],
  [
    "a dollar sign in a password",
    { ".env": "DB_PASSWORD=abc$defg" },
    [/warning: A name in the value of DB_PASSWORD/],
  ],
  ["a broken mode", { ".env": "HOST=h\nA=$HSOT", ".env.a": 'B="' }, [/^.env:2 error/, /^.env.a:1 error/]],
  [
    "a broken placeholder",
    { "compose.yaml": "a: ${\nb: ${TGA:-x}", ".env": "TAG=1" },
    [/:1 error/, /:2 warning/],
  ],
  [
    "an example's optional names, free text and quoted lines",
    { ".env": "A=1", ".env.a": "B=1", ".env.example": 'A=<yours>\nB=\n# C=\nD="x\nE=\n"\nfill these in' },
    [/^.env.example:4 warning: .env does not set D;/],
  ],
  ["an example with no .env beside it", { ".env.example": "A=" }, []],
  [
    "a build's options",
    { "build.xml": '<project><fail unless="v"/><echo>${u}${u}${w}</echo></project>' },
    [/hint.*stops here/, /needs u and w from/],
  ],
  [
    "a broken config",
    { ...config({ filez: [] }), "a/.env": "HOST=h\nA=$HSOT" },
    [/config.json:1 error/, /:2 error/],
  ],
])("%s", async (_name, files, expected) => {
  expect((await analysisOf(files)).lines).toEqual(matching(expected));
});

test("with strict, each name from outside is one error", async () => {
  const { lines } = await analysisOf({ "compose.yaml": "a: $ONE $ONE\nb: ${TWO}" }, { strict: true });
  expect(lines).toEqual(matching([/:1 error: \$ONE is unset/, /:2 error: \$\{TWO\} is unset/]));
});

test("names, uses and explanations cover every profile and spelling, with secrets masked", async () => {
  const { cwd, files, names, uses, explain, openers } = await analysisOf({
    "application.yml": "db:\n  maxSize: 1\n  password: CANARY${x}\nurl: u:${db.password}@h/${db.max-size}",
    "application-prod.properties": "db.max-size = 9\nonly=${url}",
  });
  const [base, prod] = ["application.yml", "application-prod.properties"].map((it) => join(cwd, it));
  const brief = ({ plainName, place: { line, column, endColumn }, defines }) =>
    `${plainName} ${line}:${column}-${endColumn} ${defines}`;
  expect(files.toSorted()).toEqual([prod, base]);
  expect(names()).toEqual(["db.max-size", "db.maxSize", "db.password", "only", "url"]);
  expect(openers()).toEqual(["${"]);
  expect(uses(prod).map(brief)).toEqual(["db.maxsize 1:1-12 true", "only 2:1-5 true", "url 2:6-12 false"]);
  expect(uses(base).map(brief)).toContain("db.maxsize 2:3-10 true");
  expect(uses(base).map(brief)).toContain("db.maxsize 4:25-39 false");
  expect((await explain("url")).value).toBe("u:***@h/1");
  expect((await explain("url", { file: prod, line: 2 })).value).toBe("u:***@h/9");
  expect(JSON.stringify([await explain("only"), await explain("db.password")])).not.toContain("CANARY");
  expect((await explain("none")).value).toBeUndefined();
});

describe("unsaved text", () => {
  const unsaved = async (files, texts) => {
    const cwd = folder(files);
    return (await analysisOf(cwd, { textOf: (path) => texts[relative(cwd, path)] })).lines;
  };

  test.each([
    [
      { "compose.yaml": "", ".env": "" },
      { "compose.yaml": "a: $TGA", ".env": "TAG=1" },
    ],
    [{ "application.yml": "spring.config.import: b.yml", "b.yml": "" }, { "b.yml": "tag: 1\na: ${tga}" }],
    [
      { "application.yml": "" },
      { "application.yml": "tag: 1\n---\nspring.config.activate.on-profile: p\na: ${tga}" },
    ],
    [
      { "build.xml": '<project><property file="p"/><echo>${otu.dir}</echo></project>', p: "" },
      { p: "out.dir=1" },
    ],
    [{ ...config({ templates: ["t"] }), t: "${tga}" }, config({ templates: ["t"], properties: { tag: 1 } })],
  ])("reaches the reader of %j", async (files, texts) => {
    expect(await unsaved(files, texts)).toEqual(matching([/error.*did you mean/]));
  });

  test.each([
    [".env", 'HOST=h\nA="half\nB=$HSOT\n'],
    ["application.properties", "host=h\na=\\u00\nb=${hsot}\n"],
    ["application.yml", 'host: h\na: "half\nb: ${hsot}\nc: 1\nd: 2\n'],
    ["application.yml", "host: h\nspring.config.import: ex\nb: ${hsot}\n"],
    ["application.yml", "host: h\nhal\nb: ${hsot}\n"],
    ["application.yml", "host: h\na: [\nb: ${hsot}\nc: 'x\n"],
  ])("in %s, a half-typed line hides no other problem: %j", async (file, text) => {
    const lines = await unsaved({ [file]: "" }, { [file]: text });
    expect(lines).toHaveLength(2);
    expect(lines).toContainEqual(expect.stringMatching(/:3 error.*did you mean/));
  });
});

describe("without trust", () => {
  const PLUGIN =
    'import fs from "node:fs"; fs.writeFileSync(new URL("ran", import.meta.url), ""); export default {};';

  test.each([
    [{ "propertyhelper.config.mjs": PLUGIN }],
    [config({ delegates: ["./p.mjs"] })],
    [config({ syntax: "./p.mjs" })],
    [config({ tasks: ["./p.mjs"] })],
    [config({ delegates: ["p"] })],
  ])("no code runs: %j", async (files) => {
    const { cwd, problems } = await analysisOf({
      ...files,
      "p.mjs": PLUGIN,
      "node_modules/p/index.js": "throw 1",
    });
    expect(problems).toMatchObject([{ level: "warning", code: "UNTRUSTED" }]);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
  });

  test.each([
    [{ "in/application.yml": "spring.config.import: ../out.properties" }],
    [{ "in/application.yml": "spring.config.import: link.properties" }],
    [{ "in/propertyhelper.config.json": '{ "files": ["../out.properties"] }' }],
  ])("nothing outside is read: %j", async (files) => {
    const cwd = folder({ ...files, "out.properties": "outside=1" });
    symlinkSync("../out.properties", join(cwd, "in/link.properties"));
    const closed = await analysisOf(cwd, {}, "in");
    expect([closed.names().includes("outside"), closed.lines]).toEqual([
      false,
      matching([/warning.*out of the folder/]),
    ]);
    expect((await analysisOf(cwd, { trusted: true }, "in")).names()).toContain("outside");
  });

  test.each([
    [{ ".env": "a=$SHOWN" }],
    [{ "application.yml": "a: ${shown}" }],
    [
      config({
        syntax: "ant",
        delegates: ["@propertyhelper/evaluator-env"],
        properties: { a: "${env.SHOWN}" },
      }),
    ],
    [
      {
        "build.xml": '<project><property environment="e"/><property name="a" value="${e.SHOWN}"/></project>',
      },
    ],
  ])("the environment is not shown: %j", async (files) => {
    vi.stubEnv("SHOWN", "yes");
    expect((await (await analysisOf(files)).explain("a")).value).not.toBe("yes");
    expect((await (await analysisOf(files, { trusted: true })).explain("a")).value).toBe("yes");
  });
});

test("without trust, the user's own system properties are not shown", async () => {
  const { explain, lines } = await analysisOf({ "application.yml": "a: ${user.home}${file.separator}x" });
  expect([lines, (await explain("a")).value]).toEqual([[], "<user.home>/x"]);
});

describe("a plugin", () => {
  test("that never loads is one problem, and stops no other project", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const clock = setInterval(() => vi.advanceTimersByTime(1000), 100);
    const files = {
      "a/propertyhelper.config.mjs": "await new Promise(() => {});",
      "b/.env": "HOST=h\nA=$HSOT",
    };
    const { lines } = await analysisOf(files, { trusted: true }).finally(() => {
      clearInterval(clock);
      vi.useRealTimers();
    });
    expect(lines).toEqual(matching([/^a.*has not loaded in 10 seconds/, /^b.*did you mean/]));
  });

  const withStore = (members) => ({
    ...config({
      syntax: "ant",
      delegates: ["./store.mjs"],
      properties: { host: "h", a: "${v:a}/${host}", b: "${v:b}" },
    }),
    calls: "",
    "store.mjs": `import fs from "node:fs";
      const count = () => fs.appendFileSync(new URL("calls", import.meta.url), "x");
      export default () => ({ name: "store", ${members} });`,
  });

  test.each([
    ['prefix: "v:", async evaluate() { count(); return "fetched"; }', 0],
    ['prefix: "v:", evaluate() { count(); return Promise.reject(new Error("down")); }', 1],
    ["async evaluate() { count(); }", 0],
  ])("is not waited for offline: %s", async (members, calls) => {
    const cwd = folder(withStore(members));
    for (let round = 0; round < 3; round++) {
      const { lines, explain } = await analysisOf(cwd, { trusted: true, offline: true });
      expect(lines).toEqual([]);
      expect((await explain("a")).builtFrom.map(({ value }) => value)).toEqual(["<not fetched>", "h"]);
    }
    expect(readFileSync(join(cwd, "calls"), "utf8")).toHaveLength(calls);
  });

  test("is waited for otherwise", async () => {
    const { explain } = await analysisOf(withStore('prefix: "v:", evaluate: async () => "fetched"'), {
      trusted: true,
    });
    expect((await explain("a")).value).toBe("fetched/h");
  });

  test.each(['evaluate() { throw new Error("boom"); }', 'onSet() { throw new Error("boom"); }'])(
    "that throws is one problem: %s",
    async (members) => {
      expect((await analysisOf(withStore(members), { trusted: true })).lines).toEqual(
        matching([/error.*boom/]),
      );
    },
  );
});

test("the lines of an unquoted key are no names", async () => {
  const key =
    "-----BEGIN PRIVATE KEY-----\nMIIEvQIBADANBgkqhkiG9w0BAQEFAASC\nCANARYtailxx==\n-----END PRIVATE KEY-----";
  const { cwd, lines, names, uses } = await analysisOf({ "application.properties": `tls=${key}\n` });
  expect(names()).toContain("tls");
  expect(JSON.stringify([lines, names(), uses(join(cwd, "application.properties"))])).not.toMatch(
    /CANARY|MIIE/,
  );
});
