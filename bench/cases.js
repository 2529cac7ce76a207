// Runs one case of scaling.js in a process of its own, and prints its time and the growth of its peak memory.
import assert from "node:assert";
import { dirname } from "node:path";
import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { main } from "@propertyhelper/cli";
import { loadConfig } from "@propertyhelper/config";
import { PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { readPropertyFile } from "@propertyhelper/property-files";
import { resolveAll } from "@propertyhelper/resolve";
import { keys } from "./resolving.js";
import { scratch, times } from "./scratch.js";

const helper = (...delegates) =>
  new PropertyHelper({ delegates: [antPreset(), delegates], properties: { a: "1" } });
const expanding =
  (text, ...delegates) =>
  () =>
    helper(delegates).expand(text).charCodeAt(0);
const resolving = (entries) => () => resolveAll(helper(), new Map(entries));
const building = (body, options, doctype = "") =>
  evaluateBuildFile.bind(null, scratch("build.xml", `${doctype}<project>${body}</project>`), options);

/** Checks the folder that a file is in. With no `status`, it may end at a limit too. */
const checking = (file, status) => async () => {
  const found = await main(["check", dirname(file)]);
  assert(status === undefined ? found < 2 : found === status);
};

function unlessSyntaxError(call) {
  try {
    call();
  } catch (error) {
    assert.strictEqual(error.code, "SYNTAX");
  }
}

/** Each prepares its input at a scale, and gives the call to measure. */
export const SCALING = {
  text: (n) => expanding("some text ${a} ".repeat(100_000 * n)),
  keys: (n) => resolving(Object.entries(keys(20_000 * n))),
  "shared keys": (n) => resolving(times(20_000 * n, (i) => [`k${i}`, i ? "${k0}${k0}${a}" : "${a}"])),
  "async lookups": (n) => {
    const text = times(5000 * n, (i) => `\${v:${i}}`).join("");
    return () => helper({ name: "v", prefix: "v:", evaluate: async (name) => name }).expandAsync(text);
  },
  "check problems": (n) => {
    const file = scratch("template.txt", times(2000 * n, (i) => `line \${unset${i}}\n`).join(""));
    return async () => assert.strictEqual(await main(["check", "--no-config", file]), 1);
  },
  "similar names": (n) => {
    const lines = times(2000 * n, (i) => `SERVICE_${i}_HOST=h\nSERVICE_${i}_URL=\${SERVICE_${i}_PORT:-80}\n`);
    const folder = dirname(scratch("similar/.env", lines.join("")));
    return async () => assert.strictEqual(await main(["check", folder]), 0);
  },
  "configs with templates": (n) => {
    const files = times(100 * n, (i) => [
      scratch(
        `configs/${i}/propertyhelper.config.json`,
        '{ "templates": ["*.txt"], "properties": { "a": 1 } }',
      ),
      scratch(`configs/${i}/t.txt`, "${a}"),
    ]);
    return checking(dirname(files[0][0]), 0);
  },
  "a backtracking glob in a config": (n) => {
    scratch(`glob/${"a".repeat(25 * n)}`, "");
    const config = JSON.stringify({ exclude: [`${"*a".repeat(12)}*b`] });
    return checking(scratch("glob/propertyhelper.config.json", config));
  },
  "a long line in a .gitignore": (n) => {
    scratch("ignoring/a/.env", "A=1");
    return checking(scratch("ignoring/.gitignore", "a?".repeat(50_000 * n)), 0);
  },
  "YAML aliases with profiles": (n) => {
    const lists = times(5, (i) => `a${i}: &a${i} [${times(10, () => (i ? `*a${i - 1}` : "x"))}]\n`);
    for (let i = 0; i < 3 * n; i++) scratch(`aliases/application-p${i}.yml`, "x: 1\n");
    return checking(scratch("aliases/application.yml", lists.join("")));
  },
  "a large .env": (n) =>
    checking(scratch("large/.env", times(5000 * n, (i) => `KEY_${i}=${i ? "${KEY_0}" : "x"}\n`).join("")), 0),
  "an .env of 1.1 MB, and of 11": (n) =>
    checking(scratch("huge/.env", times(50_000 * n, (i) => `KEY_${i}=some/value\n`).join(""))),
  "a .env that is named": (n) => {
    const file = scratch("named/.env", times(60_000 * n, (i) => `KEY_${i}=some/value\n`).join(""));
    return async () => assert((await main(["check", file])) < 2);
  },
  "one typo many times": (n) => checking(scratch("slips/.env", `HOST=1\nA=${"${HSOT}".repeat(9000 * n)}`), 1),
  "needs of a .env": (n) =>
    checking(scratch("needs/.env", times(4500 * n, (i) => `N${i}=\${M${i}X}\n`).join("")), 0),
  "modes of a .env": (n) => {
    for (let i = 0; i < 150 * n; i++) scratch(`modes/.env.m${i}`, "B=${Q}");
    return checking(scratch("modes/.env", times(50, (i) => `N${i}=1\n`).join("")), 0);
  },
  "documents with profiles": (n) => {
    const documents = times(500 * n, (i) => `---\nspring.config.activate.on-profile: p${i}\nb: ${i}\n`);
    return checking(scratch("documents/application.yml", `a: 1\n${documents.join("")}`), 0);
  },
  "a name that doubles": (n) => {
    const lines = times(18, (i) => `a${i + 1}=\${a${i}}\${a${i}}\n`).join("");
    return checking(
      scratch("name/application.properties", `a0=${"x.x.x.x-".repeat(n)}\n${lines}b=\${\${a18}}`),
      0,
    );
  },
  "a build's large property file": (n) => {
    scratch("loading/big.txt", times(200_000 * n, (i) => `N${i}=v\n`).join(""));
    return checking(scratch("loading/build.xml", '<project><property file="big.txt"/></project>'), 1);
  },
  "a backtracking pattern in a build": (n) => {
    const filter = '<filterchain><replaceregex pattern="^(a+)+$" replace="x"/></filterchain>';
    return building(
      `<loadresource property="o"><string value="${"a".repeat(200_000 * n)}!"/>${filter}</loadresource>`,
    );
  },
  targets: (n) => {
    const target = (i) =>
      `<target name="t${i}" depends="${i ? `t${i - 1}` : ""}"><property name="p${i}" value="\${basedir}"/></target>`;
    return building(times(2000 * n, target).join(""), { targets: [`t${2000 * n - 1}`] });
  },
  "child builds": (n) => {
    const properties = times(500, (i) => `<property name="p${i}" value="\${basedir}"/>`).join("");
    const calls = '<antcall target="child"/>'.repeat(400 * n);
    return building(`${properties}<target name="child"/><target name="t">${calls}</target>`, {
      targets: ["t"],
    });
  },
  "runs of $": (n) => expanding("$".repeat(1_000_000 * n)),
  "unclosed {{": (n) =>
    expanding(`${"{{".repeat(500_000 * n)}a}}`, delimitedExpander({ open: "{{", close: "}}" })),
  ...Object.fromEntries(
    Object.entries({
      compose: shellExpander(),
      envsubst: shellExpander({ dialect: "envsubst" }),
      dotenv: shellExpander({ dialect: "dotenv" }),
      spring: springPreset(),
    }).map(([dialect, delegates]) => [
      `runs of $, \${ and \${a:- in ${dialect}`,
      (n) => () => {
        const bare = new PropertyHelper({ delegates });
        for (const run of ["$", "${", "${a:-"]) unlessSyntaxError(() => bare.expand(run.repeat(200_000 * n)));
      },
    ]),
  ),
  "a config's properties": (n) => {
    const path = scratch("config.json", JSON.stringify({ properties: keys(10_000 * n) }, null, 1));
    return () => loadConfig({ path });
  },
  "runs of @": (n) => expanding("@ ".repeat(500_000 * n), delimitedExpander({ open: "@", close: "@" })),
  "one syntax inside another": (n) =>
    expanding(
      "@{{{{a}}@ ".repeat(10_000 * n),
      delimitedExpander({ open: "{{", close: "}}" }),
      delimitedExpander({ open: "@", close: "@" }),
    ),
  "a long character class": (n) =>
    expanding(`\${b:=${"x".repeat(20_000 * n)}}\${b//[${"y".repeat(20_000 * n)}]/}`, stringOpsEvaluator()),
  "*a*a*a*a*a*b": (n) => {
    const value = "a".repeat(1_000_000 * n);
    return expanding(
      "${long##*a*a*a*a*a*b}",
      { name: "long", evaluate: (name) => (name === "long" ? value : undefined) },
      stringOpsEvaluator(),
    );
  },
};

const macro = (i) => `<macrodef name="m${i + 1}"><sequential><m${i}/><m${i}/></sequential></macrodef>`;

/** Each gives a call that must end in a LIMIT error. */
export const HOSTILE = {
  "100,000 nested placeholders": () =>
    expanding("${".repeat(100_000) + "}".repeat(100_000), nestedExpander()),
  "the same, unclosed": () => expanding("${".repeat(100_000), nestedExpander()),
  "a chain of 100,000 keys": () => resolving(times(100_000, (i) => [`k${i}`, `\${k${i + 1}}`])),
  "40 doubling keys": () => resolving(times(41, (i) => [`k${i}`, i ? `\${k${i - 1}}\${k${i - 1}}` : "x"])),
  "40 doubling entities": () =>
    building(
      "<echo>&e40;</echo>",
      {},
      `<!DOCTYPE project [<!ENTITY e0 "x">${times(40, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`).join("")}]>`,
    ),
  "40 doubling YAML aliases": () =>
    readPropertyFile.bind(
      null,
      scratch(
        "a.yaml",
        `a0: &a0 x\n${times(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]\n`).join("")}`,
      ),
    ),
  "40 doubling macros": () =>
    building(`<macrodef name="m0"><sequential/></macrodef>${times(40, macro).join("")}<m40/>`),
  "an evaluator that calls itself": () =>
    expanding("${b}", { name: "loop", evaluate: (name, helper) => helper.getProperty(name) }),
  "an oversized file": () =>
    readPropertyFile.bind(null, scratch("big.properties", Buffer.alloc(2 ** 26 + 1, "a"))),
};

const [name, scale] = process.argv[1].endsWith("cases.js") ? process.argv.slice(2) : [];
if (name) {
  const call = (SCALING[name] ?? HOSTILE[name])(Number(scale));
  const [memory, start] = [process.memoryUsage.rss(), performance.now()];
  if (name in HOSTILE) await assert.rejects(async () => call(), { code: "LIMIT" });
  else await call();
  const time = performance.now() - start;
  console.log(
    JSON.stringify({ time, megabytes: (process.resourceUsage().maxRSS * 1024 - memory) / 2 ** 20 }),
  );
}
