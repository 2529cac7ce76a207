import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { bin, command } from "../../../tests/command.js";
import { connect, editorIn } from "../../../tests/editor.js";
import { folder } from "../../../tests/fixtures.js";

async function open(files, options) {
  const root = folder(files);
  const editor = await editorIn(root, [bin, "lsp", "--stdio"], options);
  onTestFinished(async () => expect(await editor.quit()).toBe(0));
  const places = async (...request) =>
    (await editor.ask(...request))
      .map(({ uri, range: { start } }) => `${editor.nameOf(uri)}:${start.line}:${start.character}`)
      .sort();
  const shows = (...patterns) =>
    expect.poll(editor.shown, { timeout: 30_000 }).toEqual(patterns.map((it) => expect.stringMatching(it)));
  return { ...editor, root, places, shows, save: (name, text) => writeFileSync(join(root, name), text) };
}
const config = (content) => ({ "propertyhelper.config.json": JSON.stringify(content) });

test("diagnostics are those of check, and other files get none", async () => {
  const editor = await open({
    "a/compose.yaml": "image: ${REGISTRY}:${TGA}\n",
    "a/.env": "TAG=1\n",
    "b/application.yml": 'a: "x\n',
    "c/build.xml":
      '<project><property name="out.dir" value="o"/><echo>${otu.dir} ${out.dir}</echo></project>',
    "notes.txt": "${TGA}",
  });
  await editor.type("notes.txt");
  const { problems } = JSON.parse(command(editor.root, ["check", ".", "--json"]).stdout);
  expect(problems).toHaveLength(4);
  expect(await editor.shown()).toEqual(
    problems.map((it) => `${it.file}:${it.line - 1}:${it.column - 1} ${it.message}`).sort(),
  );
  expect([
    await editor.ask("hover", "notes.txt", 0, 3),
    await editor.ask("hover", "c/build.xml", 0, 66),
  ]).toEqual([null, null]);
  expect(await editor.ask("completion", "notes.txt", 0, 2)).toEqual([]);
});

test("unsaved text counts in the other files, until it is closed", async () => {
  const editor = await open({ "compose.yaml": "image: ${TAG}\n", ".env": "TAG=1\n" });
  await editor.type(".env", 'TAGS=1\nA="half');
  await editor.shows(/^.env:1:\d+ The " of A is never closed/, /^compose.yaml:0:7 .*did you mean "TAGS"/);
  await editor.close(".env");
  await editor.shows();
});

test("hover is plain text, with the source and the parts, and no secret", async () => {
  const editor = await open({
    ".env": "HOST=![x](http://h/)\nDB_PASSWORD=CANARY\nURL=u:$DB_PASSWORD@$HOST\nB=${URL}",
  });
  const { contents, range } = await editor.ask("hover", ".env", 3, 4);
  expect([contents.kind, range.start.character, range.end.character]).toEqual(["plaintext", 2, 8]);
  expect(contents.value.split("\n")).toEqual([
    'URL = "u:***@![x](http://h/)"  from .env:3',
    "  built from:",
    '    DB_PASSWORD = "***"  from .env:2',
    '    HOST = "![x](http://h/)"  from .env:1',
  ]);
});

test("hover says that a value fails", async () => {
  const editor = await open({ "application.yml": "a: ${b}\nb: ${a}\n" });
  expect((await editor.ask("hover", "application.yml", 0, 0)).contents.value).toMatch(/error: .*circular/);
});

test("a change shows through a link", async () => {
  const target = join(folder({ env: "TAG=1" }), "env");
  const editor = await open({ "compose.yaml": "a: $TGA" }, { trusted: true });
  symlinkSync(target, join(editor.root, ".env"));
  await editor.shows(/did you mean "TAG"/);
  writeFileSync(target, "TGA=1");
  await editor.shows();
});

test("definitions and references cross Spring's spellings and profiles", async () => {
  const { places } = await open({
    "application.yml": "app:\n  maxSize: 1\nuse: ${app.max-size}\n",
    "application-prod.properties": "app.max_size=2\nother=${app.max-size:0}\n",
  });
  expect(await places("definition", "application.yml", 2, 9)).toEqual([
    "application-prod.properties:0:0",
    "application.yml:1:2",
  ]);
  expect(
    await places("references", "application.yml", 1, 3, { context: { includeDeclaration: false } }),
  ).toEqual(["application-prod.properties:1:6", "application.yml:2:5"]);
});

test.each([
  ["a: ${", 5],
  ["a: ${T", 5],
  ["a: $TA", 4],
  ["a: ${TAG} x", undefined],
  ["a: 5$ T", undefined],
  ["a: $${", undefined],
  ["a: $$T", undefined],
])("completion after %j", async (line, start) => {
  const editor = await open({ "compose.yaml": "", ".env": "TAG=1\n", ".env.example": "TAG=\nPORT=\n" });
  await editor.type("compose.yaml", line);
  const items = await editor.ask("completion", "compose.yaml", 0, line.length);
  expect(items.map(({ label, textEdit }) => [label, textEdit.range.start.character])).toEqual(
    start === undefined
      ? []
      : [
          ["PORT", start],
          ["TAG", start],
        ],
  );
});

test("changes on the disk show, to the config and its plugin too", async () => {
  const plugin = (name) =>
    `export default { name: "p", sync: true, evaluate: (it) => (it === "${name}" ? 1 : undefined) };`;
  const editor = await open({ "page.txt": "${nmae}", "p.mjs": plugin("other") }, { trusted: true });
  await editor.shows();
  const content = { syntax: "ant", delegates: ["./p.mjs"], templates: ["*.txt"], properties: { name: 1 } };
  editor.save("propertyhelper.config.json", JSON.stringify(content));
  await editor.shows(/^page.txt.*did you mean "name"/);
  editor.save("p.mjs", plugin("nmae"));
  await editor.shows();
  editor.save("propertyhelper.config.json", "{");
  await editor.shows(/^propertyhelper.config.json.*not valid JSON/);
  rmSync(join(editor.root, "propertyhelper.config.json"));
  for (let round = 0; round < 2; round++) {
    mkdirSync(join(editor.root, "new/deep"), { recursive: true });
    editor.save("new/deep/.env", "HOST=h\nA=$HSOT");
    await editor.shows(/^new\/deep\/.env:1:2/);
    editor.save("new/deep/.env", "HOST=h\n\nA=$HSOT");
    await editor.shows(/^new\/deep\/.env:2:2/);
    rmSync(join(editor.root, "new"), { recursive: true });
    await editor.shows();
  }
});

const STORE = {
  ...config({ syntax: "dotenv", delegates: ["./store.mjs"] }),
  ".env": "A=${vault:db}\nB=$SHOWN\n",
  "store.mjs": `import fs from "node:fs";
    const note = (text) => fs.appendFileSync(new URL("log", import.meta.url), text);
    note("loaded ");
    console.log("noise on standard output");
    setTimeout(() => { throw new Error("late"); });
    export default { name: "vault", prefix: "vault:", evaluate: () => (note("asked "), Promise.resolve("x")) };`,
};

test("with trust, a store is asked once however much is typed, and a noisy plugin breaks nothing", async () => {
  const editor = await open(STORE, { trusted: true, env: { SHOWN: "yes" } });
  for (let count = 0; count < 10; count++) {
    await editor.type(".env", `${STORE[".env"]}C=${count}`);
    expect(await editor.shown()).toEqual([]);
  }
  expect((await editor.ask("hover", ".env", 0, 4)).contents.value).toContain("not fetched");
  expect((await editor.ask("hover", ".env", 1, 4)).contents.value).toContain("yes");
  expect(readFileSync(join(editor.root, "log"), "utf8")).toBe("loaded asked ");
});

test.each([undefined, "true"])(
  "with trusted: %j, no code runs and the environment is not shown",
  async (trusted) => {
    const editor = await open(STORE, { trusted, env: { SHOWN: "yes" } });
    expect(await editor.shown()).toContainEqual(
      expect.stringMatching(/config.json.*only in a folder that you trust/),
    );
    expect((await editor.ask("hover", ".env", 1, 4)).contents.value).toBe("SHOWN is unset");
    expect(existsSync(join(editor.root, "log"))).toBe(false);
  },
);

test("an option that the server would not heed is refused", () => {
  expect(command(folder(), ["lsp", "--syntax", "ant"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--syntax"),
  });
});

describe("the protocol's order", () => {
  const hover = { textDocument: { uri: "file:///none" }, position: { line: 0, character: 0 } };
  const first = { processId: null, rootUri: null, capabilities: {} };

  test("only what comes between initialize and shutdown is answered", async () => {
    const { connection, ended } = connect([bin, "lsp"]);
    const published = [];
    connection.onNotification("textDocument/publishDiagnostics", (params) => published.push(params));
    const codeOf = (...request) =>
      connection.sendRequest(...request).then(
        () => "answered",
        ({ code }) => code,
      );
    const uri = pathToFileURL(join(folder({ ".env": "" }), ".env")).href;
    const openFile = () =>
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, version: 1, languageId: "", text: 'A="' },
      });

    await openFile();
    expect([await codeOf("textDocument/hover", hover), await codeOf("shutdown")]).toEqual([-32002, -32002]);
    expect([await codeOf("initialize", first), await codeOf("initialize", first)]).toEqual([
      "answered",
      -32600,
    ]);
    expect(await codeOf("textDocument/hover", {})).toBe(-32602);
    expect([await codeOf("textDocument/hover", hover), await codeOf("shutdown")]).toEqual([
      "answered",
      "answered",
    ]);
    await openFile();
    expect([await codeOf("textDocument/hover", hover), await codeOf("shutdown")]).toEqual([-32600, -32600]);
    await connection.sendNotification("exit");
    expect([await ended, published]).toEqual([0, []]);
  });

  test("exit with no shutdown is status 1, also before initialize", async () => {
    const { connection, ended } = connect([bin, "lsp"]);
    await connection.sendNotification("exit");
    expect(await ended).toBe(1);
  });

  test("the server ends with the process that --clientProcessId names", async () => {
    const client = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const { connection, ended } = connect([bin, "lsp", "--stdio", `--clientProcessId=${client.pid}`]);
    expect(await connection.sendRequest("initialize", first)).toHaveProperty("capabilities");
    client.stdin.end();
    expect(await ended).toBe(1);
  });
});

describe("an editor that offers to watch files", () => {
  const TYPO = { "compose.yaml": "a: $TGA", ".env": "TAG=1" };

  test("is asked to, and the server watches nothing in the workspace", async () => {
    const asked = [];
    const editor = await open(TYPO, { onRegister: ({ registrations }) => void asked.push(...registrations) });
    await editor.shows(/did you mean "TAG"/);
    expect(asked).toMatchObject([
      { method: "workspace/didChangeWatchedFiles", registerOptions: { watchers: [{ globPattern: "**/*" }] } },
    ]);
    editor.save(".env", "TGA=1");
    await sleep(300);
    expect(await editor.shown()).toHaveLength(1);
    await editor.report(".env");
    expect(await editor.shown()).toEqual([]);
  });

  test("may report just the file of a new folder", async () => {
    const editor = await open({}, { onRegister() {} });
    await editor.shows();
    mkdirSync(join(editor.root, "new/deep"), { recursive: true });
    editor.save("new/deep/.env", "HOST=h\nA=$HSOT");
    await editor.report("new/deep/.env");
    await editor.shows(/^new\/deep\/.env:1:2/);
  });

  test("does not see outside its workspace, so the server watches a link's target", async () => {
    const target = join(folder({ env: "TAG=1" }), "env");
    const editor = await open({ "compose.yaml": "a: $TGA" }, { trusted: true, onRegister() {} });
    symlinkSync(target, join(editor.root, ".env"));
    await editor.report(".env");
    await editor.shows(/did you mean "TAG"/);
    writeFileSync(target, "TGA=1");
    await editor.shows();
  });

  test("and then refuses leaves it to the server", async () => {
    const editor = await open(TYPO, { onRegister: () => Promise.reject(new Error("No watchers are left.")) });
    await editor.shows(/did you mean "TAG"/);
    editor.save(".env", "TGA=1");
    await editor.shows();
  });
});
