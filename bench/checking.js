import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { editorIn } from "../tests/editor.js";
import { atMost, median, table } from "./measure.js";
import { bin, scratch, times } from "./scratch.js";

const KEYS = 5000;
const ROUNDS = 7;

/** A Spring file in which every second key uses the one before it, with `typos` of those uses mistyped. */
function keys(typos) {
  const nameOf = (index) =>
    `service.${index.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}.address`;
  const used = (index) =>
    index < 2 * typos ? nameOf(index - 1).replace("address", "adress") : nameOf(index - 1);
  return times(KEYS, (index) => `${nameOf(index)}=${index % 2 ? `\${${used(index)}}/x` : "host"}\n`).join("");
}

function projects(count) {
  const kinds = [
    { "compose.yaml": "image: shop:${TAG}\n", ".env": "TAG=1\n" },
    { ".env": "HOST=h\nURL=$HOST\n", ".env.test": "HOST=t\n" },
    { "application.yml": "host: h\nurl: ${host}\n", "application-prod.yml": "host: p\n" },
    { "build.xml": '<project><property name="a" value="1"/><echo>${a}</echo></project>' },
  ];
  const files = times(count, (index) =>
    Object.entries(kinds[index % kinds.length]).map(([name, text]) =>
      scratch(`${count}/${index}/${name}`, text),
    ),
  );
  return dirname(dirname(files[0][0]));
}

/** The median milliseconds of checks that take turns. Each must report so many errors. */
function timed(...calls) {
  function once([args, errors]) {
    const start = performance.now();
    const { stderr } = spawnSync(process.execPath, [bin, "check", ...args], { encoding: "utf8" });
    assert.equal(stderr.match(/: error: /g)?.length ?? 0, errors);
    return performance.now() - start;
  }
  const runs = times(ROUNDS, () => calls.map(once));
  return calls.map((_, index) => median(runs.map((run) => run[index])));
}

async function editToDiagnostics(folder) {
  const editor = await editorIn(folder, [bin, "lsp"]);
  await editor.type("application.properties");
  await editor.shown();
  const runs = [];
  for (let typos = 1; typos <= ROUNDS; typos++) {
    const [text, published, start] = [keys(typos), editor.published(), performance.now()];
    await editor.type("application.properties", text);
    assert.equal((await published).diagnostics.length, typos);
    runs.push(performance.now() - start);
  }
  await editor.quit();
  return median(runs);
}

export async function checking() {
  const files = [0, 100].map((typos) => scratch(`typos-${typos}/application.properties`, keys(typos)));
  const rows = Object.entries({
    "check -p": (file) => ["-p", file],
    "check FOLDER": (file) => [dirname(file)],
  }).map(([name, argsFor]) => [name, ...timed([argsFor(files[0]), 0], [argsFor(files[1]), 100])]);
  table("Milliseconds for 5,000 keys", ["", "no typo", "100 typos"], rows);
  const [few, many] = timed([[projects(100)], 0], [[projects(1000)], 0]);
  const edit = await editToDiagnostics(dirname(files[0]));
  table(
    "Milliseconds",
    ["100 projects", "1,000 projects", "from an edit to its diagnostics"],
    [[few, many, edit]],
  );
  return [
    ...rows.map(([name, none, typos]) => atMost(`${name}, 100 typos ÷ none`, typos / none, 2)),
    atMost("time for ten times the projects", many / few, 12),
    atMost("an edit ÷ a whole check", edit / rows[1][1], 1),
  ];
}
