import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { analyze, findProjects } from "@propertyhelper/project";
import { resolveAll, resolveTree, resolveTreeAsync } from "@propertyhelper/resolve";
import { describe, expect, test } from "vitest";
import omegaConfExpander from "../../../examples/omegaconf.js";
import { command } from "../../../tests/command.js";
import { folder, thrown } from "../../../tests/fixtures.js";

const run = (files, args, options) => command(folder(files), args.split(" "), options);

/** A module whose syntax has `<name>`, and `[section]`s that its keys are named after, as in `db:host`. */
const ini = ({ members = "", reading = "name", entry = "", traits = "" } = {}) => `
  const expanderFor = (readingOf) => ({ name: "angles", triggers: "<", ${traits} readPlaceholder(text, pos) {
    const [whole, name] = /^<([^<>]+)>/.exec(text.slice(pos.index)) ?? [];
    pos.index += whole?.length ?? 0;
    return name && readingOf(name);
  } });
  export default {
    name: "ini",
    delegates: expanderFor((name) => ${reading}),
    filesIn: () => ["local.ini", "main.ini"],
    claims: (names) => names.filter((name) => name.endsWith(".ini")).map((name) => ({ files: [name] })),
    parse({ path, text }) {
      if (!path.endsWith(".ini")) return undefined;
      let section = "";
      return text.split("\\n").flatMap((content, index) => {
        section = /^\\[(.*)\\]/.exec(content)?.[1].concat(":") ?? section;
        const [, key, value] = /^(\\w+) *[=:] *(.*)/.exec(content) ?? [];
        const home = section;
        return key ? { name: home + key, value, line: index + 1, ${entry} } : [];
      });
    },
    ${members}
  };`;

describe("the format of a file", () => {
  test.each(['a="1"', "{\na=1", "b:\n  c: 1\na: 1", "<b>\na=1"])(
    "%j is not guessed once parse has read it",
    (text) => {
      const files = { "s.mjs": ini(), "a.ini": text, "a.other": text };
      expect(run(files, "get a -p a.ini --syntax ./s.mjs")).toMatchObject({ status: 0, stderr: "" });
      expect(run(files, "get a -p a.other --syntax ./s.mjs").stderr).toMatch(
        /read as \.properties, but looks like/,
      );
    },
  );
});

describe("context.read", () => {
  const members = `async readSettings(sources, { read }) {
    const settings = (await Promise.all(sources.map((source) => read(source)))).flat();
    return settings.map((it) => ({ ...it, name: it.name.toLowerCase() }));
  }`;
  const module = { "s.mjs": ini({ members }) };

  test.each([
    ["a mark of UTF-8", Buffer.from("\ufeffA=é"), ""],
    ["UTF-16", Buffer.from("\ufeffA=é", "utf16le"), ""],
    ["an encoding that is forced", Buffer.from("A=é", "latin1"), " --encoding latin1"],
  ])("decodes %s", (_, bytes, flags) => {
    const result = run({ ...module, "a.ini": bytes }, `get a -p a.ini --syntax ./s.mjs${flags}`);
    expect(result).toMatchObject({ stdout: "é\n", stderr: "" });
  });

  test("reads a folder through filesIn, other formats as usual, and -D", () => {
    const files = {
      ...module,
      "c/main.ini": "A=main\nB=<a><c><d>",
      "c/local.ini": "A=local",
      "c.json": '{"C":1}',
    };
    expect(run(files, "get b -p c -p c.json -DD=2 --syntax ./s.mjs")).toMatchObject({
      stdout: "local12\n",
      stderr: "",
    });
  });

  test("names a file that is missing", () => {
    expect(run(module, "list -p none.ini --syntax ./s.mjs")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^none\.ini: error: (?!.*readSettings)/),
    });
  });

  test("gives an editor's unsaved text", async () => {
    const cwd = folder({
      ...module,
      "propertyhelper.config.json": '{ "syntax": "./s.mjs" }',
      "a.ini": "HOST=1",
    });
    const file = join(cwd, "a.ini");
    const [project] = await findProjects(file, { trusted: true });
    expect((await analyze(project, { trusted: true })).problems).toEqual([]);
    const textOf = (path) => (path === file ? "HOST=1\nURL=//<hots>" : undefined);
    const analysis = await analyze(project, { trusted: true, textOf });
    expect(analysis.names()).toEqual(["host", "url"]);
    expect(analysis.problems).toMatchObject([
      { level: "error", file, line: 2, message: expect.stringContaining('did you mean "host"') },
    ]);
  });
});

describe("a relative name that is unset", () => {
  const byOwner = `({ name, evaluate: ({ owner, lookup }) => lookup(owner.replace(/\\w+$/, name)) ?? lookup("all:" + name) })`;
  const modules = {
    "from its owner": ini({ reading: byOwner }),
    "in a syntax that fails on it": ini({ reading: byOwner, traits: 'onUnset: "throw",' }),
    "from an entry's own expander": ini({
      entry: "syntax: { expander: expanderFor((name) => home + name) }",
    }),
  };
  const message =
    /^a\.ini:3\S* \w+: <hots> in the value of db:url stands for "db:hots", which is unset; did you mean "db:host"\?( That name is at a\.ini:\d\.)?$/m;

  describe.each(Object.entries(modules))("%s", (_, module) => {
    test.each(["get db:url -p a.ini", "check -p a.ini", "check ."])("is told in full by %s", (args) => {
      const files = {
        "s.mjs": module,
        "propertyhelper.config.json": '{ "syntax": "./s.mjs" }',
        "a.ini": "[db]\nhost=h\nurl=//<hots>/<host>",
      };
      expect(run(files, args).stderr).toMatch(message);
    });
  });

  async function problemsIn(text) {
    const cwd = folder({
      "s.mjs": modules["from its owner"],
      "propertyhelper.config.json": '{ "syntax": "./s.mjs" }',
      "a.ini": text,
    });
    const [project] = await findProjects(cwd, { trusted: true });
    return (await analyze(project, { trusted: true })).problems;
  }

  test("is a typo if a name that it falls back on is one", async () => {
    expect(await problemsIn("[all]\nport=1\n[db]\nurl=<prot>")).toMatchObject([
      { level: "error", message: expect.stringContaining('did you mean "all:port"') },
    ]);
  });

  test("with a mistyped section is not taken for a store's", () => {
    const files = { "s.mjs": modules["from its owner"], "a.ini": "[db]\nhost=h" };
    expect(run(files, "get dbb:host -p a.ini --syntax ./s.mjs").stderr).toContain('did you mean "db:host"');
  });

  test("is no typo where it has a value", async () => {
    expect(await problemsIn("hosts=1\n[all]\nport=1\n[db]\nhost=h\nurl=<host>:<port>\n[dc]\nport=2")).toEqual(
      [],
    );
  });

  test("is not shown inside a secret", () => {
    const files = { "s.mjs": modules["from its owner"], "a.ini": "[db]\npassword=ab<hunter2>cd" };
    expect(run(files, "check -p a.ini --syntax ./s.mjs").stderr).toMatch(/^(?!.*hunter2).*db:password/s);
  });

  test("is told in full by the library", async () => {
    const helper = new PropertyHelper({ delegates: [antPreset(), omegaConfExpander()], onUnset: "throw" });
    const expected = {
      code: "UNSET",
      owner: "db.url",
      property: "db.host",
      reason: 'The value of "db.url" cannot be filled. The property "db.host" is unset.',
    };
    expect(thrown(() => resolveTree(helper, { db: { url: "${.host}" } }))).toMatchObject(expected);
    expect(thrown(() => resolveAll(helper, { "db.url": "${.host}" }))).toMatchObject(expected);
    helper.add({ name: "slow", evaluate: async () => undefined });
    await expect(resolveTreeAsync(helper, { db: { url: "${.host}" } })).rejects.toMatchObject(expected);
  });
});

describe("the advice for a name with a colon", () => {
  const withDefaults = `({ name, evaluate: ({ lookup }) => lookup(name) ?? name.split(":-")[1] })`;
  const add = 'no delegate answers "port:", so add one with --use PACKAGE or --use ./FILE';

  test.each([
    ["lacks :-", { traits: 'onUnset: "empty",' }, `${add}.`],
    ["lacks :- and keeps what is unset", {}, `${add}.`],
    ["is only named like one that has :-", { members: 'name: "compose"' }, `${add}.`],
    ["has :-", { reading: withDefaults }, `${add}, or for a default write "port:-".`],
  ])("fits a syntax that %s", (_, parts, advice) => {
    const { stderr } = run(
      { "s.mjs": ini(parts), "a.ini": "a=<port:80>" },
      "get a -p a.ini --syntax ./s.mjs",
    );
    expect(stderr).toContain(`<port:80> is unset; ${advice}\n`);
  });

  test.each([
    ["get port:80 --syntax dotenv", true],
    ["get port:80 --syntax compose", true],
    ["get port:80 --syntax envsubst", false],
    ["get port:80 --syntax spring", false],
  ])("%s advises :- only if that works: %s", (args, isAdvised) => {
    const { stderr } = run({}, args);
    expect([stderr.includes(add), stderr.includes(":-")]).toEqual([true, isAdvised]);
  });
});
