import { loadConfig } from "@propertyhelper/config";
import { afterEach, describe, expect, test, vi } from "vitest";
import { folder } from "../../../tests/fixtures.js";

afterEach(() => vi.unstubAllEnvs());

/** Loads a folder, or the files that `options` name in it. */
async function load(files, { env = {}, define = {}, ...options } = {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const warnings = [];
  const { helper } = await loadConfig({
    cwd: folder(files),
    path: false,
    syntax: "spring",
    files: ["."],
    settings: Object.entries(define).map(([name, value]) => ({ name, value, user: true })),
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  return { helper, warnings, fill: (text) => helper.expand(text) };
}

const yml = (text, options) => load({ "application.yml": text }, options);

describe("names", () => {
  test.each([
    ["app: {maxSize: 5}", "${app.max-size} ${app.maxsize} ${app.maxSize}", "5 5 5"],
    ["app: {max_size: 5}", "${app.max-size}", "5"],
    ["app: {max-size: 5}", "${app.maxSize:no} ${APP.MAX-SIZE:no}", "no no"],
    ["a.b-c: 1\n---\na.bC: 2", "${a.b-c} ${a.bC}", "2 2"],
    ["m.中: 1\n---\nm.文: 2", "${m.中} ${m:no} ${:no}", "1 no no"],
    ["a.b-c: 1\na.bC: 2", "${a.b-c}", "1"],
    ["myHosts: [{portNo: 1}]", "${my-hosts[0].port-no} ${myHosts[0].portNo} ${myHosts.0.portNo}", "1 1 1"],
    ["m: {'[a.B]': x}", "${m[a.B]} ${m[a.b]:no} ${m.a.b:no}", "x no no"],
    ["error: {404: x}", "${error[404]} ${error.404}", "x x"],
    ["l: []\nm: {}\nn: [[]]", "<${l}${m}${n[0]}>", "<>"],
    ["a: 1\nbC: \\${a}", "${bC} ${b-c}", "${a} ${a}"],
  ])("in %j, %s is %s", async (text, template, expected) => {
    const { fill, warnings } = await yml(text);
    expect([fill(template), warnings]).toEqual([expected, []]);
  });

  test.each([
    [{ APP_MAXSIZE: "1", APP_MAX_SIZE: "2", app_maxsize: "3" }, "1"],
    [{ APP_MAX_SIZE: "2" }, "2"],
    [{ App_MaxSize: "3" }, "3"],
    [{ "app.max-size": "4" }, "4"],
    [{ APP_MAXSIZE: "${other}" }, "7"],
    [{ APP_MAXSIZE: "1", SPRING_APPLICATION_JSON: '{"app":\n\t{"maxSize": 1.50}}' }, "1.5"],
    [{ APP_MAXSIZE: "1", SPRING_APPLICATION_JSON: '{"app.max-size": null}' }, "1"],
  ])("the variables %j give %s, whether or not a file has the key", async (env, expected) => {
    for (const own of ["", "app.max-size: 0", "app.maxSize: 0"])
      expect((await yml(`other: 7\n${own}`, { env })).helper.getProperty("app.max-size")).toBe(expected);
  });

  test("a key in brackets is listed without a dot before it", async () => {
    const { helper, fill } = await yml('m: {"[a.b]": 1}');
    expect(helper.getPropertyNames().filter((name) => /^m[.[]/.test(name))).toEqual(["m[a.b]"]);
    expect(fill("${m[a.b]} ${m.[a.b]}")).toBe("1 1");
  });

  test("a spelling that misses a stronger one keeps its value, with a warning", async () => {
    const { fill, warnings } = await yml("a.bC: 1\n---\na.b-c: 2");
    expect([fill("${a.b-c} ${a.bC}"), warnings]).toEqual([
      "2 1",
      [expect.stringMatching(/yml:1: .*stronger "a.b-c"/)],
    ]);
  });

  test("-D beats the JSON and the variables, in any spelling", async () => {
    const env = { A_BC: "env", SPRING_APPLICATION_JSON: '{"a.b-c": "json"}' };
    expect((await yml("a.b-c: file\nv: ${a.b-c}", { env, define: { "a.bC": "D" } })).fill("${v}")).toBe("D");
  });

  test.each([
    ["a.bC: ${a.b-c:1}", {}],
    ["v: ${LOOP}", { LOOP: "${LOOP}" }],
  ])("%j with %j is circular", async (text, env) => {
    await expect(yml(text, { env })).rejects.toMatchObject({ code: "CIRCULAR" });
  });

  test("a stronger list replaces a weaker one in another spelling, and a placeholder finds the rest, with a warning", async () => {
    const { fill, warnings } = await yml("my-hosts: [a, '${b}']\nb: 2\n---\nmyHosts: [c]");
    expect(fill("${my-hosts[0]} ${my-hosts[1]:none}")).toBe("c 2");
    expect(warnings).toEqual([
      expect.stringMatching(/yml:1: .*"my-hosts\[1\]" .*a stronger list replaces it/),
    ]);
  });

  test("a JSON that is no object is refused without being quoted", async () => {
    const error = await yml("a: 1", { env: { SPRING_APPLICATION_JSON: "{hunter2" } }).catch((it) => it);
    expect(error.message).toMatch(/^SPRING_APPLICATION_JSON must hold one JSON object[^{]*$/);
  });
});

describe("values", () => {
  test.each([
    ["Yes", "true"],
    ["OFF", "false"],
    ["y", "y"],
    ["'off'", "off"],
    ["!!str 1.10", "1.10"],
    ["~", ""],
    ["089", "089"],
    ["0o17", "0o17"],
    ["1.0", "1.0"],
    ["2020-01-02", "2020-01-02"],
    ["12345678901234567890", "12345678901234567890"],
    ["1.10", "1.1", true],
    ["-0123", "-83", true],
    ["0b11", "3", true],
    ["1_000", "1000", true],
    ["+5", "5", true],
    ["12:30", "750", true],
    ["1e3", "1000.0", true],
    ["0.0001", "1.0E-4", true],
    ["12345678.9", "1.23456789E7", true],
    [".inf", "Infinity", true],
  ])("%s is %j", async (text, expected, warns = false) => {
    const { fill, warnings } = await yml(`v: ${text}`);
    expect([fill("${v}"), warnings.length]).toEqual([expected, Number(warns)]);
  });

  test("a number that loses gets no warning", async () => {
    expect((await yml("v: 1.10\n---\nv: '1.10'")).warnings).toEqual([]);
  });

  test.each([
    ["v: ${random.int(5)}-${random.uuid}", "${random.int(5)}-${random.uuid}", /random\.int.*random\.uuid/s],
    ["v: '#{1 + 1}'", "#{1 + 1}", /#\{\.\.\.\} in "v"/],
    ["v: @project.version@", "@project.version@", /Maven/],
    ["v: a@b.org,c@d.org", "a@b.org,c@d.org", /^$/],
    ["v: ${a:${random.int}}\na: 1", "1", /^$/],
    ["v: ${m[true]}\nm: {on: 1}", "1", /key on as true/],
  ])("%j gives %j", async (text, expected, warning) => {
    const { fill, warnings } = await yml(text);
    expect([fill("${v}"), warnings.join("\n")]).toEqual([expected, expect.stringMatching(warning)]);
  });

  test.each(["v: !abc", "v: !abc {a: 1}", "a: {b: 1, b: 2}"])("%j is refused", async (text) => {
    await expect(yml(text)).rejects.toMatchObject({ code: "SYNTAX", line: 1 });
  });

  test.each([
    ["h[]=a, b\\,c,\nv=${h[1]}${h[2]:}", {}, "b,c", 0],
    ["v=café", {}, "cafÃ©", 1],
    ["v=café", { encoding: "utf-8" }, "café", 0],
    [Buffer.from("v=café", "latin1"), {}, "café", 0],
    ["# café\nv=caf\\u00e9", {}, "café", 0],
    ["\uFEFFv=1", {}, "1", 1],
  ])("the .properties file %j with %j gives %j", async (text, options, expected, count) => {
    const { fill, warnings } = await load({ "application.properties": text }, options);
    expect([fill("${v}"), warnings.length]).toEqual([expected, count]);
  });
});

describe("files", () => {
  const strongestFirst = [
    "extra-b.yml",
    "config/application-b.yml",
    "application-b.yml",
    "application-a.yml",
    "config/z/application.yml",
    "config/application.yml",
    "application.properties",
    "extra.yml",
    "application.yml",
    "application.yaml",
  ];

  test.each(strongestFirst.map((name, index) => [name, index]))(
    "%s beats those after it",
    async (name, index) => {
      const files = Object.fromEntries(strongestFirst.slice(index).map((it) => [it, `v: ${it}`]));
      if (files["application.yml"]) files["application.yml"] += "\nspring.config.import: optional:extra.yml";
      const { fill, warnings } = await load(
        { ...files, "application-c.yml": "v: c" },
        { profiles: ["a", "b"] },
      );
      expect([fill("${v}"), warnings]).toEqual([name, []]);
    },
  );

  test.each([
    ["a: 1", {}, "default"],
    ["spring.profiles.default: a", {}, "a"],
    ["spring.profiles.active: [b, a]", {}, "a"],
    ["spring.profiles: {active: '${STAGE:a}'}", { env: { STAGE: "b" } }, "b"],
    ["spring.profiles: {active: a, include: b}", {}, "a"],
    ["spring.profiles: {active: 'x,a', group: {x: [b]}}", {}, "a"],
    ["spring.profiles: {active: a, group: {a: [b]}}", {}, "b"],
    ["spring.profiles.active: a", { env: { SPRING_PROFILES_ACTIVE: "b" } }, "b"],
    ["spring.profiles.active: a", { define: { "spring.profiles.active": "b" } }, "b"],
    ["spring.profiles.active: a", { profiles: ["b"] }, "b"],
  ])("%j with %j ends in the file of %s", async (text, options, expected) => {
    const files = Object.fromEntries(
      ["a", "b", "default"].map((it) => [`application-${it}.yml`, `v: ${it}`]),
    );
    expect((await load({ ...files, "application.yml": text }, options)).fill("${v}")).toBe(expected);
  });

  test.each([
    [{}, "a"],
    [{ env: { SPRING_PROFILES_ACTIVE: "b" } }, "b"],
    [{ define: { "spring.profiles.active": "b" } }, "b"],
    [{ env: { SPRING_PROFILES_ACTIVE: "a" }, profiles: ["b"] }, "b"],
  ])("a config's profiles beat only the files, so %j gives %s", async (options, expected) => {
    const files = {
      "c.json": '{ "profiles": ["a"] }',
      "application.yml": "spring.profiles.active: b",
      "application-a.yml": "v: a",
      "application-b.yml": "v: b",
    };
    const { fill, warnings } = await load(files, { path: "c.json", ...options });
    expect([fill("${v} ${spring.profiles.active}"), warnings]).toEqual([`${expected} ${expected}`, []]);
  });

  test.each([
    [{ DYNO: "web.1" }, "no"],
    [{ KUBERNETES_SERVICE_HOST: "h", KUBERNETES_SERVICE_PORT: "1" }, "yes"],
    [{ SPRING_MAIN_CLOUD_PLATFORM: "KUBERNETES" }, "yes"],
  ])("on-cloud-platform with %j counts: %s", async (env, expected) => {
    const text = "v: 'no'\n---\nspring.config.activate.on-cloud-platform: kubernetes\nv: 'yes'";
    expect((await yml(text, { env })).fill("${v}")).toBe(expected);
  });

  test.each([
    ["a.yml,b.yml", "b"],
    ["[b.yml, a.yml]", "a"],
    ["classpath:/a.yml", "a"],
    ["file:./${none:a}.yml", "a"],
    ["optional:file:.env[.properties]", "env"],
    ["file:.env[extension=.properties][encoding=utf-8]", "env"],
    ["sub/", "sub"],
    ["file:./*/application.yml", "sub"],
    ["sub/circle.yml", "c"],
    ["optional:none.yml", "base"],
    [
      "optional:configserver:http://user:hunter2@localhost/",
      "base",
      /configserver: import is not a local file[^@]*$/,
    ],
    ["file://localhost/a.yml", "base", /not a local file/],
    ["classpath:in-a-jar.yml", "base", /in-a-jar.yml is not in this folder/],
  ])("the import %s gives %s", async (location, expected, warning = undefined) => {
    const { fill, warnings } = await load({
      "application.yml": `v: base\nspring.config.import: ${location}`,
      "a.yml": "v: a",
      "b.yml": "v: b",
      "c.yml": "v: c\nspring.config.import: sub/circle.yml",
      ".env": "v=env",
      "sub/application.yml": "v: sub",
      "sub/circle.yml": "v: circle\nspring.config.import: ../c.yml,../application.yml",
    });
    expect([fill("${v}"), warnings]).toEqual([expected, warning ? [expect.stringMatching(warning)] : []]);
  });

  test.each([
    ["src/main/resources", "base here"],
    ["api/target/classes", "base here"],
    ["deploy", "inner beside"],
  ])("the folder %s gives %s, as it is the classpath or where the application runs", async (at, expected) => {
    const files = {
      [`${at}/application.yml`]: "v: base\nspring.config.import: file:./ext.yml",
      [`${at}/config/x/application.yml`]: "v: inner",
      [`${at}/ext.yml`]: "w: beside",
      "ext.yml": "w: here",
    };
    expect((await load(files, { files: [at] })).fill("${v} ${w}")).toBe(expected);
  });

  test("file: also counts from the project of a classpath folder", async () => {
    const files = {
      "api/src/main/resources/application.yml": "spring.config.import: file:./ext.yml",
      "api/src/main/resources/ext.yml": "w: classpath",
      "api/ext.yml": "w: project",
    };
    expect((await load(files, { files: ["api/src/main/resources"] })).fill("${w}")).toBe("project");
  });

  test("conditions that each need all the documents end at the limit", async () => {
    const text = "spring.config.activate.on-profile: ${none:default}\n---\n".repeat(20);
    const files = { "application.yml": text, "c.json": '{ "limits": { "depth": 9 } }' };
    await expect(load(files, { path: "c.json" })).rejects.toMatchObject({ code: "LIMIT" });
    expect((await load(files)).warnings).toEqual([]);
  });

  test("a later document beats what an earlier one imports, and an inactive one imports nothing", async () => {
    const main =
      "spring.config.import: a.yml\nv: 1\n---\nv: 2\n---\nspring.config: {activate.on-profile: p, import: none.yml}";
    expect((await load({ "application.yml": main, "a.yml": "v: a\nw: a" })).fill("${v}${w}")).toBe("2a");
  });

  test.each([
    ["none.yml", /yml:2: The import none.yml does not exist/],
    ["a.txt", /no ending that Spring reads/],
  ])("the import %s is refused", async (location, message) => {
    await expect(yml(`a: 1\nspring.config.import: ${location}`)).rejects.toThrow(message);
  });

  test.each([
    [["application-a.yml", "application.yml"], "a", undefined],
    [["application.yml", "application-a.yml"], "base", /named first, so it beats application-a.yml/],
    [["application.yml"], "base", /would also read application-a.yml/],
    [["application-b.yml", "application-a.yml", "application.yml"], "b", /profile is not active/],
  ])("the files %j keep their order", async (names, expected, warning) => {
    const files = { "application.yml": "v: base", "application-a.yml": "v: a", "application-b.yml": "v: b" };
    const { fill, warnings } = await load(files, { files: names, profiles: ["a"] });
    expect([fill("${v}"), warnings]).toEqual([expected, warning ? [expect.stringMatching(warning)] : []]);
  });

  test("a file that is not named is told by its path", async () => {
    const files = { "application.yml": "a: 1", "config/application.yml": "a: 2" };
    expect((await load(files, { files: ["application.yml"] })).warnings).toEqual([
      expect.stringMatching(/would also read config.application.yml,/),
    ]);
  });

  test.each([
    [{ "application.yml": "spring.profiles.active: '@env@'" }, /profile @env@ is not filled/],
    [{ "application-default.yml": "spring.profiles.include: a" }, /include activates nothing/],
    [{ "application.yml": "spring.profiles: a" }, /spring.profiles is not evaluated/],
    [{ "src/application.yml": "a: 1" }, /holds no application.properties/],
  ])("%j gets a warning", async (files, warning) => {
    expect((await load(files)).warnings).toContainEqual(expect.stringMatching(warning));
  });
});

describe("what the application has from its start", () => {
  test.each(["java.version", "java.home", "java.vm.name", "sun.arch.data.model", "PID"])(
    "%s is not unset, and takes neither its default nor a variable",
    async (name) => {
      const { helper, warnings } = await yml(`v: \${${name}} \${${name}:none}`, { env: { JAVA_HOME: "/j" } });
      expect(helper.getProperty("v")).toBe(`\${${name}} \${${name}}`);
      expect(warnings).toEqual([expect.stringContaining(`yml:1: \${${name}} stays as written`)]);
    },
  );

  test("-D sets one, and what not every JVM has takes its default", async () => {
    const { fill, warnings } = await yml("v: ${java.version} ${java.security.egd:no}", {
      define: { "java.version": "21" },
    });
    expect([fill("${v}"), warnings]).toEqual(["21 no", []]);
  });

  test("a file that sets one gets a warning", async () => {
    expect((await yml("java.version: x")).warnings).toEqual([expect.stringContaining("has its own")]);
  });
});

describe("variables", () => {
  test.each(["dbhost", "d-bhost"])("DB_HOST does not answer %s", async (name) => {
    const { fill, warnings } = await yml(`${name}: local`, { env: { DB_HOST: "other" } });
    expect([fill(`\${${name}} \${db-host} \${db.host}`), warnings]).toEqual(["local other other", []]);
  });

  test.each([
    ["app.rate-limit.maxCalls", "APP_RATELIMIT_MAXCALLS"],
    ["app.maxCalls", "APP_MAX_CALLS"],
    ["app.max_calls", "APP_MAXCALLS"],
  ])("a placeholder for %s misses %s, with a warning", async (name, variable) => {
    const { fill, warnings } = await yml(`${name}: 3`, { env: { [variable]: "9" } });
    expect([fill(`\${${name}}`), warnings]).toEqual([
      "3",
      [expect.stringContaining(`stronger "${variable}"`)],
    ]);
  });

  test.each([
    [{ env: { SPRING_PROFILES_ACTIVE_0: "b" } }, "-b"],
    [{ env: { SPRING_PROFILES_ACTIVE_0: "b", SPRING_PROFILES_ACTIVE_1: "a" } }, "ab"],
    [{ env: { SPRING_PROFILES_ACTIVE: "a" }, define: { "spring.profiles.active[0]": "b" } }, "-b"],
    [{ env: { SPRING_PROFILES_INCLUDE_0: "b" } }, "ab"],
    [{ env: { SPRING_CONFIG_IMPORT_0: "application-b.yml" } }, "ab"],
  ])("the items in %j count", async (options, expected) => {
    const files = {
      "application.yml": "spring.profiles.active: a",
      "application-a.yml": "one: a",
      "application-b.yml": "two: b",
    };
    expect((await load(files, options)).fill("${one:-}${two:-}")).toBe(expected);
  });
});

test.each([
  [{ "application.yml": "ports: [80]" }, { define: { "ports[1]": "443" } }, 1],
  [{ "application.yml": "ports: [80]" }, { env: { PORTS_1: "443" } }, 1],
  [{ "application.yml": "ports: [{a: 1}]", "application.properties": "ports[1].a=2" }, {}, 1],
  [{ "application.properties": "ports[0]=1\nports[2]=3" }, {}, 1],
  [{ "application.properties": "ports[1]=1\nports[2]=3" }, {}, 1],
  [{ "application.properties": "ports[1].a=1" }, {}, 1],
  [{ "application.yml": "us: [{ports: [1, 2]}]" }, { define: { "us[0].ports[1]": "3" } }, 1],
  [{ "application.yml": "us: [{ports: [1, 2]}]" }, { env: { US_0_PORTS_1: "3" } }, 1],
  [
    { "application.properties": "ports.1=a\nports.2=b", "application.yml": "a: {1: x}\nb: {'[2]': y}" },
    {},
    0,
  ],
  [{ "application.yml": "us: [{ports: [1, 2]}, {ports: {1: a}}]" }, {}, 0],
  [{ "application.properties": "ports[1]=1\nports[0]=3\nerror[404]=x" }, {}, 0],
])("the lists in %j with %j have %i gaps", async (files, options, count) => {
  const gap = expect.stringMatching(/list "(us.*)?ports" has an item \d but no item \d/);
  expect((await load(files, options)).warnings).toEqual(Array(count).fill(gap));
});

test.each([
  ["v: |\n  text", "text"],
  ["v: >+\n  a\n  b", "a b"],
  ["v: |\n  text\n", "text\n"],
  ["v: |\n  text\n# end", "text\n"],
])("the block in %j is %j", async (text, expected) => expect((await yml(text)).fill("${v}")).toBe(expected));

test.each(["", "# nothing"])("a file that holds %j is one of its folder", async (text) => {
  expect((await yml(text)).warnings).toEqual([]);
});
