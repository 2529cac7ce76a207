import { relative } from "node:path";
import { analyze, findProjects } from "@propertyhelper/project";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const web = (body) => `services:\n  web: ${body}\n`;

async function problemsIn(files) {
  const root = folder(files);
  const problems = [];
  for (const project of await findProjects(root)) problems.push(...(await analyze(project)).problems);
  return problems.map((it) => `${relative(root, it.file)}:${it.line} ${it.level}: ${it.message}`);
}

test.each([
  [
    "an included project sees its own .env, which its includer does not",
    {
      "compose.yaml": `include: [db/db.yml]\n${web("{image: $DB}")}`,
      "db/db.yml": "services: {db: {image: $DB$TAG}}",
      "db/.env": "DB=pg$TAG",
      ".env": "TAG=1",
    },
    [/^compose.yaml:3 warning: \$DB is unset|^compose.yaml:3 hint: This project needs DB/],
  ],
  [
    "two variables in a row are no password",
    { "compose.yaml": web("{image: $REGISTRY_HOST$IMAGE_PATH}") },
    [/:2 hint: This project needs (REGISTRY_HOST and IMAGE_PATH|IMAGE_PATH and REGISTRY_HOST)/],
  ],
  [
    "a comment may follow a quote at once",
    { "compose.yaml": 'services:\n  web:\n    image: "x"#note\n' },
    [],
  ],
  [
    "a missing include is an error",
    { "compose.yaml": "include: [db/db.yml]" },
    [/:1 error: .*db.yml does not exist/],
  ],
  [
    "one in a submodule is a need",
    { "compose.yaml": "include: [db/db.yml]", ".gitmodules": '[submodule "db"]\n\tpath = db\n' },
    [/:1 hint: .*db.yml does not exist/],
  ],
  [
    "a missing env_file is one hint, however many name it",
    { "compose.yaml": "services:\n  a: {env_file: .env}\n  b: {env_file: .env}" },
    [/:2 hint: The env file .env does not exist/],
  ],
  [
    "a file that Compose does not find by itself has its env_file checked too",
    { "compose.prod.yaml": web("{env_file: prod.vars}"), "prod.vars": "HOST=h\nURL=${HSOT}" },
    [/^prod.vars:2 error: .*"HOST"\? That name is at prod.vars:1/],
  ],
  [
    "a file that is no YAML is one error",
    { "compose.yaml": "include: [db.yml]", "db.yml": "services: {" },
    [/^db.yml:1 error/],
  ],
  [
    "a key of environment is no variable to mistype",
    { "compose.yaml": web('{environment: {DB_HOST: "${db_host}"}}') },
    [/hint: This project needs db_host/],
  ],
  [
    "a placeholder does not see another service's environment",
    { "compose.yaml": `${web("{image: $DB_USER}")}  db: {environment: [DB_USER=ada]}` },
    [/:2 warning: .*compose.yaml:3 sets it, but only for a container/],
  ],
  [
    "a name that is passed on is meant to come from outside",
    { "compose.yaml": web('{image: "${PORT:-1}", environment: ["PORT=${PORT:-1}", DEBUG]}') },
    [],
  ],
  [
    "a password that is cut in a Compose file is an error",
    { "compose.yaml": "services:\n  web:\n    environment:\n      DB_PASSWORD: pa$word" },
    [/:4 error: This value is cut .*"\$\$"/],
  ],
  [
    "a map in an environment list is a warning",
    { "compose.yaml": web("{environment: [A: 1, Logging:Level=Debug]}") },
    [/:2 warning: .*no dash/],
  ],
  [
    "a build's argument and a secret use their variables",
    {
      "compose.yaml": `${web("{build: {args: [ARG]}}")}secrets: {a: {environment: KEY}}`,
      ".env": "ARG=1\nKEY=2\nCOMPOSE_PROFILES=a\nIDLE=3",
    },
    [/^.env:4 hint: No compose file uses or passes on IDLE\.$/],
  ],
  [
    "a lone name in a secret is no cut",
    { "compose.yaml": web("{environment: {API_TOKEN: Bearer $token}}") },
    [/:2 warning/],
  ],
  [
    "each line with a cut password is an error",
    { "compose.yaml": web("{env_file: a.env}"), "a.env": "A_PASSWORD=x7!$KQ9ZP\nB_PASSWORD=y-$KQ9ZP" },
    [/:1 error: .*cut/, /:2 error: .*cut/],
  ],
  [
    "a password is one under a plain name too",
    { "compose.yaml": web('{environment: {DB_PASSWORD: "${PG}"}}'), ".env": "PG=hun!$ter2x" },
    [/^.env:1 error: .*cut/],
  ],
  [
    "a file in a folder below may lie over the project",
    {
      "compose.yaml": web("{image: $TAG}"),
      "common.yaml": "services: {base: {}}",
      ".env": "TAG=1",
      "docker/compose.prod.yaml": web("{image: $TAG, extends: {file: common.yaml, service: base}}"),
    },
    [],
  ],
  [
    "a default may repeat the container's value",
    { "compose.yaml": web('{environment: {PORT: 3000}, ports: ["${PORT:-3000}:3000"]}') },
    [],
  ],
  [
    "to pass a name on does not take it from the env_file",
    { "compose.yaml": web('{env_file: a.env, environment: {HOST: "${HOST}"}}'), "a.env": "HOST=h" },
    [/:2 warning: .*a.env:1 sets it/],
  ],
  [
    "an environment that is one text is an error",
    { "compose.yaml": web("{environment: A=1}") },
    [/:2 error: .*list or a map/],
  ],
  [
    "a colon for the equals sign is seen before a later one",
    { "compose.yaml": web('{environment: ["KEY:aHVudGVyMg==", "JWT:Issuer="]}') },
    [/:2 warning: .*NAME=value/],
  ],
  [
    "an env_file is no typo for another of its list",
    { "compose.yaml": web("{env_file: [b.env, a.env]}"), "a.env": "" },
    [/:2 hint/],
  ],
  [".env as an env_file passes all on", { "compose.yaml": web("{env_file: .env}"), ".env": "A=1" }, []],
  [
    "the hint leaves out the needs that the example declares",
    { "compose.yaml": web("{image: $REGISTRY/$TAG}"), ".env.example": "TAG=" },
    [/needs REGISTRY from/],
  ],
  ["a key may stand twice with one value, or to add to itself", { ".env": "A=1\nA=1\nB=1\nB=${B}2" }, []],
  ["curly quotes are a warning", { ".env": "A=“a b”\nB=say “hi”" }, [/^.env:1 warning: .*curly/]],
  [
    "a similar name beside the right one overrides nothing by mistake",
    { ".env": "HOST=a", ".env.local": "HOST=b\nHOSTS=c" },
    [],
  ],
])("%s", async (_title, files, expected) => {
  expect(await problemsIn(files)).toEqual(expected.map((it) => expect.stringMatching(it)));
});

test("a report gives the names of a hint as data", async () => {
  const [project] = await findProjects(
    folder({ "compose.yaml": web("{image: $A1/$REGISTRY}"), ".env": "IDLE=1" }),
  );
  expect((await analyze(project)).problems.map(({ names }) => names)).toEqual([["IDLE"], ["A1", "REGISTRY"]]);
});

test("an editor's unsaved env_file is what is checked", async () => {
  const [project] = await findProjects(folder({ "compose.yaml": web("{env_file: a/b}"), "a/b": "HOST=h" }));
  const textOf = (path) => (path.endsWith("b") ? "HOST=h\nURL=$HSOT" : undefined);
  expect((await analyze(project, { textOf })).problems).toMatchObject([
    { level: "error", line: 2, column: 5 },
  ]);
});

test("an editor explains a line of an env_file by what that line sees, with secrets masked", async () => {
  const root = folder({
    "compose.yaml": web("{env_file: a.env}"),
    "a.env": "DB_PASSWORD=pw\nLINK=$DB_PASSWORD/x\nALL=$LINK",
  });
  const { explain } = await analyze((await findProjects(root))[0]);
  for (const line of [2, 3])
    expect(await explain("LINK", { file: `${root}/a.env`, line })).toMatchObject({
      value: "***/x",
      source: { line: 2 },
    });
});

test("the environment's COMPOSE_FILE counts for the folder that is checked, and for none below it", () => {
  const cwd = folder({ "stack.yml": web("{image: $TGA}"), ".env": "TAG=1", "other/compose.yaml": web("{}") });
  const { stdout } = command(cwd, ["check", ".", "--json"], { env: { COMPOSE_FILE: "stack.yml" } });
  expect(JSON.parse(stdout).problems).toMatchObject([{ file: "stack.yml", level: "error" }]);
});

test("-DCOMPOSE_FILE adds a file to a check", () => {
  const cwd = folder({
    "compose.yaml": web("{}"),
    "prod.yml": web("{image: $TGA}"),
    ".env": "TAG=1",
    "other/compose.yaml": web("{}"),
  });
  const { stdout } = command(cwd, ["check", ".", "--json", "-DCOMPOSE_FILE=compose.yaml:prod.yml"]);
  expect(JSON.parse(stdout).problems).toMatchObject([{ file: "prod.yml", level: "error" }]);
});

test.each([
  ["explain CMD", "stdout", /^CMD = "run -p\*\*\*"(?![\s\S]*hunter2)/],
  ["get DB_PASSWORD", "stderr", /compose.yaml:3 sets it, but for the service db only/],
  ["get DEBUG", "stderr", /compose.yaml:2 sets it, but only passes on/],
  ["list -p compose.yaml", "stderr", /is a Compose file.*-DCOMPOSE_FILE/],
  ["exec -- printenv a_b", "stdout", /^$/],
])("%s --service web tells the truth of that container", (args, stream, expected) => {
  const cwd = folder({
    "compose.yaml": `${web('{environment: ["CMD=run -p${P}", DEBUG, a.b=1]}')}  db: {environment: ["DB_PASSWORD=\${P}"]}`,
    ".env": "P=hunter2",
  });
  const result = command(cwd, ["--service", "web", ...args.split(" ")], { env: { DEBUG: undefined } });
  expect(result[stream]).toMatch(expected);
});

test("without trust, an env_file outside the folder is not read", async () => {
  const root = folder({ "shop/compose.yaml": web("{env_file: ../a.env}"), "a.env": "HOST=h\nURL=$HSOT" });
  const [project] = await findProjects(`${root}/shop`);
  expect((await analyze(project)).problems).toMatchObject([{ code: "UNTRUSTED" }]);
});

test.each([
  ["exec --service web -- printenv MODE OTHER", "container\ncaller\n"],
  ["list --service web --mask", "LINK=***/x\nMODE=container\n"],
  ["get TAG", "1\n"],
  ["expand db.yml", "name: shop-1-db\n"],
])("%s prints %j", (args, stdout) => {
  const cwd = folder({
    "compose.yaml": `name: shop\ninclude: [{path: db.yml, env_file: db.vars}]\n${web("{env_file: .env.web, environment: [LINK]}")}`,
    "db.yml": "name: $COMPOSE_PROJECT_NAME-$TAG-$KIND\n",
    "db.vars": "KIND=db\nTAG=2",
    ".env": "TAG=1\nDB_PASSWORD=pw\nLINK=${DB_PASSWORD}/x",
    ".env.web": "MODE=container",
  });
  const env = { MODE: "caller", OTHER: "caller" };
  expect(command(cwd, args.split(" "), { env })).toMatchObject({ stdout, stderr: "" });
});
