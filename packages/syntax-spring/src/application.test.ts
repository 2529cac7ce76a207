import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@propertyhelper/config";
import { analyze, findProjects } from "@propertyhelper/project";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { springSyntax } from "./index.js";

const [MAIN, TEST] = ["src/main/resources", "src/test/resources"];

async function load(cwd, named, options) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const { helper } = await loadConfig({
    cwd,
    path: false,
    syntax: "spring",
    files: [named],
    onWarning,
    ...options,
  });
  return { fill: (text) => helper.expand(text), warnings };
}

/** The messages of a strict check of a folder. */
async function check(files) {
  const messages = [];
  for (const project of await findProjects(folder(files)))
    messages.push(...(await analyze(project, { strict: true })).problems.map(({ message }) => message));
  return messages;
}

function claimsIn(files) {
  const path = folder(files);
  const read = async (name) => readFileSync(join(path, name), "utf8");
  return springSyntax().claims(readdirSync(path), { folder: path, read });
}

describe("a folder stands for its whole application", () => {
  test("outside the jar beats a profile inside it, and bootstrap is the weakest", async () => {
    const cwd = folder({
      "config/application.yml": "a: outside",
      [`${MAIN}/application-p.yml`]: "a: profile\nb: profile",
      [`${MAIN}/application.yml`]: "b: plain\nc: plain",
      [`${MAIN}/bootstrap-p.yml`]: "c: bootstrap\nd: bootstrap",
      [`${MAIN}/bootstrap.yml`]: "spring.profiles.active: p",
    });
    expect((await load(cwd, ".")).fill("${a} ${b} ${c} ${d}")).toBe("outside profile plain bootstrap");
    expect((await load(cwd, MAIN)).fill("${a}")).toBe("profile");
  });

  test("a test's file hides only the main one of the same name", async () => {
    const cwd = folder({
      [`${MAIN}/application.properties`]: "a=main\nspring.config.import=classpath:db.yml,mq.yml",
      [`${MAIN}/application.yml`]: "b: main",
      [`${MAIN}/db.yml`]: "db: main",
      [`${MAIN}/mq.yml`]: "mq: main",
      [`${TEST}/application.yml`]: "a: test\nc: test",
      [`${TEST}/mq.yml`]: "mq: test",
    });
    const { fill, warnings } = await load(cwd, TEST, { files: [TEST, MAIN] });
    expect([fill("${a} ${b:hidden} ${c} ${db} ${mq}"), warnings]).toEqual(["main hidden test main test", []]);
  });
});

test.each([
  ["bootstrap.yml", { [`${MAIN}/bootstrap.yml`]: "name: shop", [`${MAIN}/application.yml`]: "log: ${name}" }],
  [
    "bootstrap.yml outside the classpath",
    { "bootstrap.yml": "spring:\n  x: 1", "application.yml": "a: ${spring.x}" },
  ],
  [
    "another tool's bootstrap files",
    {
      "bootstrap.yml": "- a: {{ b }} c",
      [`${MAIN}/bootstrap.xml`]: "<broker/>",
      [`${MAIN}/application.yml`]: "a: 1",
      "application.yml": "b: 1",
    },
  ],
  [
    "a test's .properties beside the main .yml",
    {
      [`${MAIN}/application.yml`]: "app.host: h",
      [`${TEST}/application.properties`]: "app.hosts=a\nurl=${app.host}",
    },
  ],
  [
    "./config, which the classpath needs in turn",
    {
      [`${MAIN}/application.yml`]: "host: h\nb: ${hosts}",
      "config/application.yml": "hosts: a\nurl: ${host}",
      [`${TEST}/application-test.yml`]: "c: ${url}",
    },
  ],
  [
    "a folder in ./config",
    { "application.yml": "host: h", "config/db/application.yml": "hosts: a\nurl: ${host}" },
  ],
  [
    "a manifest beside the sources",
    {
      "application.yaml": "apiVersion: argoproj.io/v1alpha1\nx: {{ y }} z",
      [`${MAIN}/application.yml`]: "a: 1",
    },
  ],
  [
    "a group's members",
    {
      "application.yml": "spring.profiles.group:\n  prod: [db, rest]\n  rest: mq",
      "application-db.yml": "host: h",
      "application-mq.yml": "url: ${host}",
    },
  ],
  [
    "a group of the main files in a test",
    {
      [`${MAIN}/application.properties`]: "spring.profiles.group.it=db,mq",
      [`${MAIN}/application-db.yml`]: "host: h",
      [`${TEST}/application-mq.yml`]: "url: ${host}",
    },
  ],
  [
    "the active list",
    {
      "application.yml": "spring.profiles.active: base,dev",
      "application-base.yml": "host: h\nb: ${url}",
      "application-dev.yml": "url: ${host}",
      "application-prod.yml": "url: ${host}/p",
    },
  ],
  [
    "an active list that Maven fills in part",
    {
      "application.yml": "spring.profiles.active: base,@env@",
      "application-base.yml": "host: h",
      "application-dev.yml": "url: ${host}",
    },
  ],
  [
    "an included profile",
    {
      "application.yml": "spring.profiles: {active: dev, include: db}",
      "application-db.yml": "url: ${host}",
      "application-dev.yml": "host: h",
    },
  ],
  [
    "a Maven token in an import",
    { [`${MAIN}/application.properties`]: "spring.config.import=@env@/db.properties,@more@" },
  ],
  [
    "two spellings that no placeholder reads",
    { "application.yml": "baseUrl: a", "application-x.yml": "base-url: b" },
  ],
  ["a quoted value at its key's indent", { "application.yml": 'shop:\n  queues: "orders;\\\n  refunds"' }],
])("a strict check finds no fault with %s", async (_title, files) => {
  expect(await check(files)).toEqual([]);
});

test.each([
  ["in bootstrap.yml alone", { [`${MAIN}/bootstrap.yml`]: "host: h\na: ${hsot}" }],
  [
    "in the main file, which tests and ./config share",
    {
      [`${MAIN}/application.yml`]: "host: h\na: ${hsot}",
      [`${TEST}/application.properties`]: "b=1",
      "config/application.yml": "c: 1",
    },
  ],
  [
    "in ./config",
    {
      [`${MAIN}/application.yml`]: "host: h",
      [`${TEST}/application.properties`]: "b=1",
      "config/application.yml": "c: ${hsot}",
    },
  ],
  [
    "in a group's member",
    { "application.yml": "host: h\nspring.profiles.group: {a: x, b: x}", "application-x.yml": "a: ${hsot}" },
  ],
  [
    "in groups that hold each other",
    { "application.yml": "host: h\nspring.profiles.group: {a: b, b: a}", "application-a.yml": "a: ${hsot}" },
  ],
])("a typo %s is reported once", async (_title, files) => {
  expect(await check(files)).toEqual([expect.stringContaining('did you mean "host"')]);
});

test("a single active profile lends nothing to another", async () => {
  const files = { "application.yml": "spring.profiles.active: dev", "application-dev.yml": "host: h" };
  expect(await check({ ...files, "application-prod.yml": "url: ${host}" })).toEqual([
    expect.stringContaining("${host} is unset"),
  ]);
});

test("two spellings get a warning where a placeholder reads the weaker", async () => {
  const files = { "application.yml": "baseUrl: a\nurl: ${baseUrl}", "application-x.yml": "base-url: b" };
  expect(await check(files)).toEqual([expect.stringContaining("spell the two alike")]);
});

test("the plain claim comes first", async () => {
  const claims = await claimsIn({
    "application-a.yml": "",
    "application.yml": "",
    "bootstrap-b.yml": "spring.x: 1",
  });
  expect(claims.map(({ profiles }) => profiles)).toEqual([undefined, ["a"], ["b"]]);
});

test("aliases and profiles together are held to a stated limit", async () => {
  const levels = [1, 2, 3]
    .map((level) => `a${level}: &a${level} [${`*a${level - 1},`.repeat(10)}]\n`)
    .join("");
  const profiles = Array.from({ length: 50 }, (_, index) => [`application-p${index + 10}.yml`, "x: 1"]);
  const claims = await claimsIn({
    "application.yml": `a0: &a0 [${"x,".repeat(10)}]\n${levels}`,
    ...Object.fromEntries(profiles),
  });
  expect(claims).toHaveLength(13);
  expect(claims.at(-1).unchecked).toMatch(
    /^39 of this folder's profiles, from p21 on, .* at most 150000 settings/,
  );
});

test.skipIf(process.platform === "win32")(
  "an import of a pipe is an error, and is not waited for",
  async () => {
    const cwd = folder({ "application.yml": "spring.config.import: optional:pipe.yml, pipe.yml" });
    execFileSync("mkfifo", [join(cwd, "pipe.yml")]);
    await expect(load(cwd, ".")).rejects.toThrow(/pipe.yml is not a regular file/);
  },
);

test("outside a check, a Maven token in an import gets a warning", async () => {
  const { warnings } = await load(
    folder({ "application.properties": "spring.config.import=@env@/a.yml" }),
    ".",
  );
  expect(warnings).toContainEqual(expect.stringContaining("so it is not followed"));
});

test.each([
  ["a: redis://${HOST_X:-localhost}", 1],
  ["a: ${HOST_X:-127.0.0.1}", 1],
  ["a: ${DIR_X:-/tmp}", 1],
  ["a: ${A_X:-${B_X:b}}", 1],
  ["a: ${A_X:-1} ${A_X:-0.5} ${A_X:-1ms} ${A_X:-} ${A_X:a:-b}", 0],
  ["a: ${A_X:-Xmx1g} ${A_X:--verbose} ${A_X:-Dmode=b} \\${A_X:-word}", 0],
  ["logging.pattern.console: ${LOG_LEVEL_PATTERN:-%5p}", 0],
])("a shell's default in %j gets %i warnings", async (text, count) => {
  expect(await check({ "application.yml": text })).toEqual(
    Array(count).fill(expect.stringContaining('keeps the "-"')),
  );
});
