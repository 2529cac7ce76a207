import { expect, test } from "vitest";
import { command } from "../../../../tests/command.js";
import { folder } from "../../../../tests/fixtures.js";

const BUILD = '<project><target name="dist"><echo>built</echo></target></project>';
const run = (line, files = {}) => command(folder({ ".env": "A=1", ...files }), line.split(" "));

test.each([
  ["exec node -v", '"propertyhelper exec -- node -v"'],
  ["exec node --version", '"propertyhelper exec -- node --version"'],
  ["exec node --help", '"propertyhelper exec -- node --help"'],
  ["exec java -version", '"propertyhelper exec -- java -version"'],
  ["exec -p .env node server.js --port 80", '"propertyhelper exec -- node server.js --port ..."'],
  ["exec node --env-file .env server.js", '"propertyhelper exec -- node --env-file ..."'],
  ["exec gcc -o out a.c", '"propertyhelper exec -- gcc -o ..."'],
  ["exec ls -p", '"propertyhelper exec -- ls -p"'],
  ["exec --env-file .env -- node", '"-p .env"'],
  ["list --env-file=.env", '"-p .env"'],
  ["exec --env-file .env --env-file .env -- node", "for each file, the strongest first"],
  ["exec -e .env.test -- node", '"-p .env.test"'],
  ["-e .env -- node", '"-p .env"'],
  ["exec -e -- node", '"-p FILE"'],
  ["exec -e PORT=80 -- node", "-DPORT=VALUE"],
  ["exec -v PORT=80 -- node", "-DPORT=VALUE"],
  ["expand --set a.b=1", "-Da.b=VALUE"],
  ["exec -c production -- node", "NODE_ENV=MODE"],
  ["exec --overload -- node", "Write --override"],
  ["exec -o -- node", "--override"],
  ["exec -f .env -- node", '"-p .env"'],
  ["list -f conf/app.properties", '"-p conf/app.properties"'],
  ["expand -f compose.yaml", '"expand compose.yaml"'],
  ["expand -i a.txt", '"propertyhelper expand FILE"'],
  ["run -f .env -- node", "write exec in place of run"],
  ["run -- node server.js", '"propertyhelper exec -- node server.js"'],
  ["-- node server.js", '"propertyhelper exec -- node server.js"'],
  ["node server.js", '"propertyhelper exec -- node server.js"'],
  ["node -v", '"propertyhelper exec -- node -v"'],
  ["run node -v", '"propertyhelper exec -- node -v"'],
  ["run dist --stritc", "did you mean --strict"],
  ["exec .env -- node", '"-p .env"'],
  ["expand a.txt --env", "--use env"],
  ["help nope", "expected one of"],
  ["page.html", '"propertyhelper expand page.html"'],
  [".env", '"propertyhelper list -p .env"'],
  ["render a.txt", '"propertyhelper expand"'],
  ["list .env", '"-p .env"'],
  ["get A .env", '"-p .env"'],
  ["list -profile dev", "Write --profile"],
  ["list -p", '"-p FILE"'],
  ["list --strict=true", "takes no value"],
  ["list -projecthelp", "an option of Ant"],
  ["list --override", "is for exec"],
  ["-v", "Write --version"],
  ["--strict", "Name a command"],
])("%s is answered with %s", (line, answer) => {
  expect(run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(answer) });
});

test.each([
  "exec -e TOKEN=hunter2 -- node",
  "exec mysql -phunter2 -x",
  "exec mysql --password hunter2",
  "exec mysql --password=hunter2",
  "exec psql postgres://u:hunter2@db -c",
  "run -- curl u:hunter2@db",
])("the answer to %s repeats no secret", (line) => {
  const { status, stderr } = run(line);
  expect(status).toBe(2);
  expect(stderr).not.toContain("hunter2");
});

test("run tells a program from a target", () => {
  const files = { "build.xml": BUILD };
  expect(run("run -- dist", files)).toMatchObject({ status: 0, stdout: "built\n" });
  expect(run("run -- node", files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("exec -- node"),
  });
  expect(run("run dsit", files)).toMatchObject({ status: 1, stderr: expect.not.stringContaining("exec") });
  expect(run("run node a.js")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("exec -- node a.js"),
  });
});

test("a build file may have any name", () => {
  expect(run("run -f ci.env dist", { "ci.env": BUILD })).toMatchObject({ status: 0, stdout: "built\n" });
});

test("exec still works without --, and says whose a later option is", () => {
  expect(run("exec printenv A")).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
  expect(run("exec echo a -- b")).toMatchObject({
    stdout: "a b\n",
    stderr: expect.stringMatching(/^warning: The first -- does not reach the program.*exec -- echo a -- /),
  });
  expect(run("exec printenv A -DA=2")).toMatchObject({
    status: 0,
    stdout: "2\n",
    stderr: expect.stringMatching(/^warning: The option -D is taken as propertyhelper's own/),
  });
});

test.each([
  ["expand", /Compose project.*standard input/s],
  ["get", /working folder's \.env/],
  ["list", /working folder's \.env/],
  ["explain", /working folder's \.env/],
  ["check", /FOLDER.*standard input/s],
  ["exec", /\.env\.MODE\.local.*NODE_ENV.*the environment/s],
  ["run", /build\.xml/],
])("%s --help says what it reads by default", (name, pattern) => {
  const [, reads] = /^Reads by default:\n(.*?)\n\n/ms.exec(run(`${name} --help`).stdout);
  expect(reads).toMatch(pattern);
  expect(reads).toContain("propertyhelper.config.*");
});
