import { chownSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, args, options) => command(folder(files), args.split(" "), options);

describe("Spring", () => {
  const files = {
    "a.yml": [
      "spring.profiles: { active: '${STAGE:dev}', group: { live: [big] } }\nserver: { port: 1 }\nurl: ':${server.port}'",
      "spring.config.activate.on-profile: dev\nserver.port: 2",
      "spring.config.activate.on-profile: big\nserver.port: 3",
    ].join("\n---\n"),
  };

  test.each([
    ["", {}, ":2"],
    ["", { STAGE: "live" }, ":3"],
    ["", { SPRING_PROFILES_ACTIVE: "other" }, ":1"],
    [" --profile big", {}, ":3"],
    ["", { SERVER_PORT: "4" }, ":4"],
    [" -Dserver.port=5", { SERVER_PORT: "4" }, ":5"],
  ])("with %j and %j", (flags, env, url) => {
    expect(run(files, `get url -p a.yml --syntax spring${flags}`, { env })).toMatchObject({
      stdout: `${url}\n`,
      stderr: "",
    });
  });

  const json = (hosts) => ({ SPRING_APPLICATION_JSON: JSON.stringify({ app: { hosts } }) });
  test.each([
    ["[a, b, c]", "", json(["j"]), ["j"]],
    ["[a, b, c]", "", { APP_HOSTS_0: "z" }, ["z"]],
    ["[a, b, c]", " -Dapp.hosts[0]=z", {}, ["z"]],
    ["[a, b, c]", " -Dapp.hosts.0=z", json(["j", "k"]), ["z"]],
    ["[a, b, c]", "", { APP_HOSTS: "y,z" }, "y,z"],
    ["[a, b, c]", " -Dapp.hosts=y,z", {}, "y,z"],
    ["[a, b, c]", "", { APP_HOSTS_0: "y", APP_HOSTS_1: "z", ...json(["j"]) }, ["j"]],
    ["[a, b, c]", " -Dapp.hosts[0]=z", { APP_HOSTS: "x,y" }, ["z"]],
    ["a,b", " -Dapp.hosts[0]=z", {}, ["z"]],
    ["[]", "", { APP_HOSTS_0_: "y", APP_HOSTS_1_: "z" }, ["y", "z"]],
    ["[a]", "", { APP_HOSTS_0: "y", APP_HOSTS_1: "z" }, ["y", "z"]],
    ["[{name: a, portNo: 1}, {name: b}]", "", { APP_HOSTS_0_PORTNO: "2" }, [{ portNo: 2 }]],
    ["{1: a, 2: b}", " -Dapp.hosts[1]=z", {}, { 1: "z", 2: "b" }],
    ["{1: a, 2: b}", "", { APP_HOSTS_1: "z" }, { 1: "z", 2: "b" }],
    ["[a, b]", "", { APP_HOSTS_2X: "z", APP_HOSTSX_0: "z" }, ["a", "b"]],
  ])("the list %s under %j and %j comes whole from one source", (list, flags, env, hosts) => {
    function ask(args) {
      const file = { "application.yml": `app:\n  hosts: ${list}` };
      const { stdout, stderr } = run(file, `${args} --syntax spring -p .${flags}`, { env });
      return stderr || JSON.parse(stdout);
    }
    expect([ask("get app.hosts --json"), ask("list --format tree")]).toEqual([hosts, { app: { hosts } }]);
  });

  test.each([
    [" -Dh[0]=z", {}],
    ["", { H_0: "z" }],
  ])("with %j and %j, a placeholder still finds an item of the replaced list", (flags, env) => {
    const file = { "application.yml": "h: [a, b]\nv: ${h[0]}${h[1]}" };
    expect(run(file, `get v --syntax spring -p .${flags}`, { env })).toMatchObject({
      stdout: "zb\n",
      stderr: expect.stringMatching(/^application.yml:1: warning: .*a stronger list replaces it.*\n$/),
    });
  });

  test.each([
    [{ X_HOST: "a${nope}" }, "x.host"],
    [{ X_HOST: "${y.host}", Y_HOST: "a${nope}" }, "y.host"],
  ])("with %j, the error names what is unset inside the variable", (env, owner) => {
    expect(run({ t: "${x.host}" }, "expand t --syntax spring", { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`t:1:1: error: The value of "${owner}" uses \${nope}, which is unset`),
    });
  });

  test("an unset key is an error only where the answer needs it", () => {
    const broken = { "a.properties": "a=1\nb=${none}" };
    expect(run(broken, "get a -p a.properties --syntax spring")).toMatchObject({ status: 0, stderr: "" });
    expect(run(broken, "get b -p a.properties --syntax spring")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a.properties:2:3: error/),
    });
  });

  test("--use takes options", () => {
    const result = run({}, 'expand --use spring={"ignoreUnresolvable":true}', { input: "${a:1} ${b}" });
    expect(result).toMatchObject({
      status: 0,
      stdout: "1 ${b}",
      stderr: expect.stringMatching(/warning: \$\{b\} is unset/),
    });
    expect(run({}, 'expand --use spring={"ignoreUnresolved":true}').stderr).toMatch(
      /option "ignoreUnresolved" .* is unknown.*ignoreUnresolvable/,
    );
  });
});

test("under Compose, an unset name in a .env file is empty, and check and --strict fail on it", () => {
  const files = { ".env": "A=[$NOPE]" };
  expect(run(files, "get A -p .env --syntax compose")).toMatchObject({
    status: 0,
    stdout: "[]\n",
    stderr: expect.stringMatching(/^\.env:1:4: warning/),
  });
  for (const args of ["check", "get A --strict"])
    expect(run(files, `${args} -p .env --syntax compose`)).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  ["expand --only A", 2, /compose or envsubst/],
  ["expand --syntax sping", 2, /did you mean spring/],
  ["expand --timeout soon", 2, /seconds/],
  ["expand --use env={a}", 2, /not valid JSON/],
  ["get a -Da=${b:-${c}} --use stringops", 0, /warning: The name holds .*--use nested/],
  ["list --format shell -Dpath=x", 0, /path means something to zsh/],
  ["get a -Da=${HOME}", 0, /write \$\{env.HOME\} and add --use env/],
  ["get a -Da=${b[0]} -Db.0=x", 0, /did you mean "b.0"/],
  ["get a -Da=${B-x}", 0, /--syntax compose/],
])("%s", (args, status, message) => {
  expect(run({}, args, { env: { HOME: "/h" } })).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

describe("an async store", () => {
  const files = {
    "a.properties":
      "port=80\nurl=${user}@h\nuser=${vault:user}\nbad=${vault:bad}\nlate=${vault:late}\nlost=${vault:lost}",
    "vault.mjs": `export default { name: "vault", prefix: "vault:", async evaluate(name) {
      console.error("asked", name);
      if (name === "vault:bad") throw Error("503");
      return name === "vault:user" ? "ada" : new Promise((resolve) => name === "vault:late" && setTimeout(resolve, 1e6));
    } };`,
  };
  const ask = (args, options) => run(files, `${args} -p a.properties --use ./vault.mjs`, options);

  test.each([
    ["get url", "ada@h\n"],
    ["get vault:user", "ada\n"],
    ["get url:-x --use stringops", "ada@h\n"],
    ["expand", "80 ada@h ada"],
    ["explain user", expect.stringMatching(/from a.properties:3\n.*\n.*vault:user = "ada"/)],
  ])("%s asks it once, for what it needs", (args, stdout) => {
    expect(ask(args, { input: "${port} ${url} ${vault:user}" })).toMatchObject({
      stdout,
      stderr: "asked vault:user\n",
    });
  });

  test.each([
    ["get bad", /a.properties:4:5: error: .*"vault" failed \(503\)/],
    ["get late --timeout 0.2", /a.properties:5: error: .*"vault", as the timeout of 0.2 s ran out/],
    ["expand --timeout 0.2", /<stdin>:2:1: error: .*"vault", as the timeout/],
    ["get lost", /a.properties:6: error: .*"vault", as it can never answer/],
  ])("%s names the file and the line", (args, message) => {
    expect(ask(args, { input: "\n${vault:late}" })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

test("-o works on /dev/stdout, and a pipe that looks like YAML names the flag", () => {
  expect(run({ t: "${a}" }, "expand t -Da=1 -o /dev/stdout").stdout).toBe("1");
  expect(run({}, "list -p /dev/stdin", { input: "a:\n  b: 1" }).stderr).toMatch(
    /looks like yaml.*--input-format/,
  );
});

test.runIf(process.getuid?.() === 0)("-o keeps the file's group", () => {
  const cwd = folder({ t: "${a}", out: "" });
  chownSync(join(cwd, "out"), 0, 1234);
  command(cwd, ["expand", "t", "-Da=1", "-o", "out"]);
  expect([readFileSync(join(cwd, "out"), "utf8"), statSync(join(cwd, "out")).gid]).toEqual(["1", 1234]);
});

test("a result of many pieces keeps its one mark and its surrogate pairs", () => {
  const input = Buffer.from(`\uFEFF${"${a}😀".repeat(10_000)}`, "utf16le");
  expect(
    run({}, "expand -Da=é", { input }).bytes.equals(Buffer.from(`\uFEFF${"é😀".repeat(10_000)}`, "utf16le")),
  ).toBe(true);
});
