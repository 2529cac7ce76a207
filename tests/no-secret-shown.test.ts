// A canary is planted in every kind of source, the input is broken, and no output for people may hold it.
import { inspect } from "node:util";
import { main } from "@propertyhelper/cli";
import { loadConfig } from "@propertyhelper/config";
import { loadEnv } from "@propertyhelper/dotenv";
import fc from "fast-check";
import * as v from "valibot";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { sharedFolder } from "./fixtures.js";

const { printed } = vi.hoisted(() => ({ printed: [] }));
vi.mock("../packages/cli/src/terminal.ts", async (original) => ({
  ...(await original()),
  print: (data) => printed.push(String(Buffer.from(data))),
}));

const { write } = sharedFolder();
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const CANARY = "c4nary9z";
const runs = (count) => ({
  numRuns: count * Number(process.env.MORE ?? 1),
  seed: Number(process.env.TEST_SEED ?? 18),
});

/** In a source, SECRET is where the secret stands. Damage goes in at a "·", where it leaves the secret with its name. */
const SOURCES = {
  "plain.env": "·DB_PASSWORD=SECRET\n·url=x://u:${DB_PASSWORD}@${host}·/\nhost=·h\n",
  "quoted.env": '·export DB_PASSWORD="SECRET"·\nurl="·${DB_PASSWORD} ${hsot}·"\n',
  "url.env": "·host=h·\nurl=x://u:SECRET@${hsot}/·db·\n",
  "default.env": "host=·h\nurl=x://${hsot}/·?${DB_PASSWORD:-SECRET}·\n",
  "beaten.env": "DB_PASSWORD=SECRET\n·\nDB_PASSWORD=other·\nurl=·${DB_PASSWORD}·${hsot}\n",
  "a.properties": "·\ndb.password = SECRET\nurl=·x://u:${db.password}@${hsot}·/${url2}\n·url2=·\n",
  "a.xml":
    '<properties>·<entry key="db.password">SECRET</entry>·\n<entry key="url"·>${db.password}·${hsot}</entry>·</properties>',
  "a.json": '{·"db": {·"password": "SECRET"·}, ·"url": "·${db.password}${hsot}·"·}',
  "a.yml": "·db:·\n  password: SECRET\n·url: ·${db.password}-${hsot}·\n·",
  "indicator.yml": "password: SECRET\n·url: ${password}${hsot}·\n",
  "flow.yml": '·db: { password: "SECRET", ·url: "${hsot}·" }·\nurl: ${db.password}·\n',
  "propertyhelper.config.json":
    '{·"secrets": ["pin"], "properties": { "pin": "SECRET"·, "url": "·${pin}${hsot}·" }·}',
  "build.xml":
    '<project default="t">·<property name="db.password" value="SECRET"/>·\n<property name="url" value="·${db.password}${hsot}"·/>\n<target name="t">·<fail message="·${url}"/></target></project>',
};

/** Damage inside a secret ends no value. What follows the end of a value could be anything. */
const IN_SECRET = ["", "", "$", "${", "${x}", "$x", "$$", "\\", "\\u", "\\U", "%", "!", "*", "{", "<", "é"];
const OUTSIDE = [
  ...IN_SECRET,
  ...['"', "'", "`", "}", "[", "]", "<", "&", ":", ": ", ",", "=", "#", " ", "\t", "\n", "\0"],
  ...["${url}", "${db.password}", "${DB_PASSWORD}", "${no:?${DB_PASSWORD}}", "${${DB_PASSWORD}}"],
];

const damaged = (source) =>
  fc
    .record({
      start: fc.constantFrom("p", "p", "p", "!", "!p!", ">", "| ", "*", "@"),
      before: fc.constantFrom(...IN_SECRET),
      after: fc.constantFrom(...IN_SECRET),
      harms: fc.array(fc.tuple(fc.nat(source.split("·").length - 2), fc.constantFrom(...OUTSIDE)), {
        maxLength: 2,
      }),
      cut: fc.option(fc.nat(source.length), { freq: 2, nil: Number.POSITIVE_INFINITY }),
    })
    .map(({ start, before, after, harms, cut }) => {
      const [first, ...others] = source.replace("SECRET", () => start + before + CANARY + after).split("·");
      const text = first + others.map((part, gap) => (new Map(harms).get(gap) ?? "") + part).join("");
      // A URL that is cut before its "@" has no password.
      return text.slice(0, Math.max(cut, text.lastIndexOf("@") + 2));
    });

const template = write("template.txt", "${url} ${hsot} ${no:?${url}}");
const calls = fc.constantFrom(
  ["check"],
  ["check", template],
  ["expand", template, "--strict"],
  ["explain", "url"],
  ["explain", "url", "--json", "--mask"],
  ["explain", "DB_PASSWORD"],
  ["explain", "db.password"],
  ["get", "url", "--strict"],
  ["list", "--mask"],
  ["list", "--mask", "--format=tree"],
  ["list", "--mask", "--format=shell"],
);
const syntaxes = fc.constantFrom(
  [],
  ["--use=nested", "--use=stringops"],
  ["--syntax=dotenv"],
  ["--syntax=compose"],
  ["--syntax=spring"],
);

/** All that a call shows to people. The results of `get` and `expand` are for programs. */
async function shownBy(args) {
  let said = "";
  vi.spyOn(process.stderr, "write").mockImplementation((text) => (said += text));
  await main(args);
  vi.restoreAllMocks();
  const output = printed.splice(0).join("");
  return said + (["get", "expand"].includes(args[0]) ? "" : output);
}

const flagsFor = (name, path) =>
  name.includes("config") ? ["--config", path] : ["--no-config", name === "build.xml" ? "-f" : "-p", path];

/** All that a log could print of a function's errors and warnings. */
async function loggedBy(load) {
  const heard = [];
  await load((warning) => heard.push(warning)).catch((error) => heard.push(error));
  return inspect(heard, { depth: null, showHidden: true, maxStringLength: null });
}

describe("the command", () => {
  test.each(Object.entries(SOURCES))("shows no secret of a broken %s", async (name, source) => {
    const intact = write(name, source.replaceAll("·", "").replace("SECRET", CANARY));
    expect(await shownBy(["explain", "url", "--reveal", ...flagsFor(name, intact)])).toContain(CANARY);
    await fc.assert(
      fc.asyncProperty(damaged(source), calls, syntaxes, async (text, call, syntax) => {
        expect(await shownBy([...call, ...syntax, ...flagsFor(name, write(name, text))])).not.toContain(
          CANARY,
        );
      }),
      runs(100),
    );
  });

  const store = write(
    "store.mjs",
    `export default { name: "store", prefix: "store.", secret: true, evaluate: async () => process.env.STORED };`,
  );
  const careless = write(
    "careless.mjs",
    `export default { name: "careless", prefix: "careless.", evaluate(name, helper) {
      throw new Error("It refuses " + helper.getProperty("url"), { cause: helper.getProperty("url") });
    } };`,
  );

  test.each([
    ["-D", "db.password", (secret) => [`-Ddb.password=${secret}`]],
    ["a variable", "env.DB_PASSWORD", (secret) => vi.stubEnv("DB_PASSWORD", secret) && ["--use=env"]],
    ["a store", "store.db", (secret) => vi.stubEnv("STORED", secret) && [`--use=${store}`]],
  ])("shows no secret that %s gives", (_, name, plant) => {
    const users = fc.constantFrom(
      "url=<${S}>",
      "url=${S}${hsot}",
      "url=${S}${url}",
      "url=${S}\nother=${careless.x}",
      "url=${${S}}",
      "url=${S}\nother=${no:?${url}}",
      "a=${S}\nb=${a}\nurl=${b}${b}${",
    );
    return fc.assert(
      fc.asyncProperty(damaged("SECRET·"), users, calls, syntaxes, async (secret, user, call, syntax) => {
        const file = write("user.properties", user.replace("{S}", `{${name}}`));
        const flags = [...plant(secret.replace("\0", "")), `--use=${careless}`, "--no-config", "-p", file];
        expect(await shownBy([...call, ...syntax, ...flags])).not.toContain(CANARY);
      }),
      runs(100),
    );
  });
});

describe.each([
  `$2b$10$${CANARY}.${CANARY}/${CANARY}`,
  `me:$apr1$salt$${CANARY}.${CANARY}`,
  `$argon2id$v=19$m=65536,t=3,p=4$salt$${CANARY}+${CANARY}`,
  `-----BEGIN PRIVATE KEY-----\\n${CANARY}\\n-----END PRIVATE KEY-----`,
  `eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.${CANARY}`,
  `ghp_${CANARY.repeat(4)}`,
  `https://\${hsot}/a?sig=${CANARY}`,
])("under an ordinary name, %s", (secret) => {
  test.each(['"', "'", ""])("is not shown from between the quotes [%s]", (quote) => {
    const file = write("look.env", `a=${quote}${secret}${quote}\nurl="\${a} \${hsot}"\n`);
    return fc.assert(
      fc.asyncProperty(calls, syntaxes, async (call, syntax) => {
        expect(await shownBy([...call, ...syntax, "--no-config", "-p", file])).not.toContain(CANARY);
      }),
      runs(40),
    );
  });
});

test.each([
  ["list", `-DDB_PASSWORD:${CANARY}`],
  ["expand", `DB_PASSWORD=${CANARY}`],
  ["get", `DB_PASSWORD=${CANARY}`],
  ["list", "-p", `postgres://u:${CANARY}@h/x`],
  ["exec", `DB_PASSWORD=${CANARY}`, "node"],
])("the wrong call %s %s is answered without its secret", async (...args) => {
  const shown = await shownBy([...args, "--no-config"]);
  expect(shown).toContain("error");
  expect(shown).not.toContain(CANARY);
});

describe("the library", () => {
  const schemas = fc.constantFrom(
    undefined,
    v.object({ PORT: v.string() }),
    v.object({ url: v.pipe(v.string(), v.email()), DB_PASSWORD: v.picklist(["a"]) }),
    v.pipe(
      v.looseObject({}),
      v.check(() => false),
    ),
    z.object({ url: z.email(), DB_PASSWORD: z.number() }),
  );

  test.each(Object.entries(SOURCES).filter(([name]) => name.endsWith(".env")))(
    "loadEnv logs no secret of a broken %s",
    (name, source) =>
      fc.assert(
        fc.asyncProperty(damaged(source), schemas, fc.boolean(), async (text, schema, strict) => {
          const options = { files: [write(name, text)], env: { API_TOKEN: CANARY }, schema, strict };
          expect(await loggedBy((onWarning) => loadEnv({ ...options, onWarning }))).not.toContain(CANARY);
        }),
        runs(200),
      ),
  );

  const careless = {
    name: "careless",
    prefix: "careless.",
    evaluate() {
      throw new Error(`403 for ${CANARY}`, { cause: { headers: [`Cookie: ${CANARY}`] } });
    },
  };

  test.each([
    ["a variable", "", () => vi.stubEnv("STORE_TOKEN", CANARY)],
    ["another line", `STORE_TOKEN=${CANARY}`, () => {}],
    ["a default", `other=\${STORE_TOKEN:-${CANARY}}`, () => {}],
  ])("a delegate's error does not repeat a token from %s", async (_, line, plant) => {
    plant();
    const files = [write("careless.env", `A=\${careless.a}\n${line}`)];
    for (const load of [
      () => loadEnv({ files, env: {}, delegates: careless }),
      () => loadConfig({ path: false, files, use: [careless] }),
    ]) {
      const log = await loggedBy(load);
      expect(log).toContain("403 for ***");
      expect(log).not.toContain(CANARY);
    }
  });

  test.each([JSON.parse, (text) => new URL(text), async (text) => JSON.parse(text)])(
    "the error of a schema's transform is masked",
    async (transform) => {
      const schema = { "~standard": { validate: ({ API_KEY }) => transform(API_KEY) } };
      const log = await loggedBy(() => loadEnv({ files: [], env: { API_KEY: CANARY.repeat(9) }, schema }));
      expect(log).toContain("***");
      expect(log).not.toContain(CANARY);
    },
  );

  test("without masking, that log does hold the secret", async () => {
    const options = { files: [], env: { API_TOKEN: CANARY }, schema: v.object({ PORT: v.string() }) };
    expect(await loggedBy(() => loadEnv({ ...options, secrets: false }))).toContain(CANARY);
  });

  test.each(Object.entries(SOURCES).filter(([name]) => name !== "build.xml"))(
    "loadConfig logs no secret of a broken %s",
    (name, source) =>
      fc.assert(
        fc.asyncProperty(
          damaged(source),
          fc.constantFrom("ant", "compose", "spring"),
          async (text, syntax) => {
            const path = write(name, text);
            const settings = JSON.stringify({ syntax, onUnset: "throw", files: [path] });
            const file = name.includes("config") ? path : write("loading.json", settings);
            expect(await loggedBy((onWarning) => loadConfig({ path: file, onWarning }))).not.toContain(
              CANARY,
            );
          },
        ),
        runs(100),
      ),
  );
});

describe("a secret that a malformed file has made a name", () => {
  const line = `MIIE${CANARY}`.padEnd(64, "Ab1");
  const keyWith = (last) =>
    `A=1\nTLS=-----BEGIN PRIVATE KEY-----\n${line}\n${line.replace("II", "+/")}\n${last}\n-----END PRIVATE KEY-----\nDEBUG=\n`;
  const hash = `$argon2id$v=19$m=65536,t=3,p=4$${CANARY}$${CANARY}digest`;
  const texts = [`${CANARY}Qrs=`, `${CANARY}+/==`, CANARY].map(keyWith);
  const secrets = Object.entries({
    "a key that ends in =": texts[0],
    "a key that ends in ==": texts[1],
    "a key with no padding": texts[2],
    "a password's hash": `${hash}\nDEBUG=`,
    "a token": `ghp_${CANARY.repeat(4)}\nDEBUG=`,
  });

  test.each(
    secrets.flatMap(([kind, text]) => ["key.env", "key.properties"].map((name) => [kind, name, text])),
  )("%s is not shown from %s", async (_kind, name, text) => {
    const flags = flagsFor(name, write(name, text));
    for (const format of ["properties", "json", "tree"]) {
      const shown = await shownBy(["list", "--mask", "--format", format, ...flags]);
      expect(shown).toContain(name === "key.env" && texts.includes(text) ? "quotes" : "DEBUG");
      expect(shown).not.toContain(CANARY);
    }
    for (const syntax of ["ant", "dotenv", "compose"])
      expect(await shownBy(["check", "--syntax", syntax, ...flags])).not.toContain(CANARY);
  });

  test("is listed without --mask, as Java reads it", async () => {
    const flags = flagsFor("key.properties", write("key.properties", texts[0]));
    expect(await shownBy(["list", ...flags])).toContain(`${line}=`);
  });

  test("is not in the warnings of loadEnv", async () => {
    const files = [write("hash.env", hash)];
    const log = await loggedBy((onWarning) => loadEnv({ files, env: {}, onWarning }));
    expect(log).toContain("uses an unset name");
    expect(log).not.toContain(CANARY);
  });
});
