// The command on long templates. With tiny sizes, short texts take the same way.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { main } from "@propertyhelper/cli";
import { encodeText, openText } from "@propertyhelper/property-files";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bin, command } from "../../../tests/command.js";
import { sharedFolder } from "../../../tests/fixtures.js";

const { sizes, printed } = vi.hoisted(() => ({ sizes: {}, printed: [] }));
vi.mock("../../property-files/src/sizes.ts", () => ({
  get CHUNK_BYTES() {
    return sizes.chunk ?? 2 ** 16;
  },
  get LONG_BYTES() {
    return sizes.chunk ?? 2 ** 20;
  },
}));
vi.mock("./terminal.ts", async (original) => ({
  ...(await original()),
  print: (data) => printed.push(Buffer.from(data)),
}));

const { folder, write } = sharedFolder();
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Runs the command in this process. Without `chunk`, a short template is read whole. */
async function run(args, chunk, input) {
  let stderr = "";
  sizes.chunk = chunk;
  vi.spyOn(process.stderr, "write").mockImplementation((text) => (stderr += text));
  if (input) vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(input));
  const status = await main(args);
  vi.restoreAllMocks();
  sizes.chunk = undefined;
  return { status, stderr, bytes: Buffer.concat(printed.splice(0)).toString("latin1") };
}

const TOKENS = [
  "${",
  "}",
  "$",
  "{",
  "${a}",
  "$a",
  "${é}",
  "${no}",
  "${wide}",
  "$$",
  "\\",
  ":-",
  ":?",
  "${a${b}}",
];
const PROSE = [" ", " ", "\n", "\r\n", "\r", "\t", ",", "a", "é", "{{a}}", "{{ ", "long ".repeat(30)];
const VALUES = ["-Da=A", "-Dé=É", "-Dwide=日本", "-Da${b=cut", "--no-config"];
const texts = (...more) =>
  fc
    .array(fc.constantFrom(...TOKENS, ...PROSE, ...more), { minLength: 5, maxLength: 30, size: "max" })
    .map((tokens) => tokens.join(""));
const chunks = fc.integer({ min: 1, max: 7 });
const modes = fc.constantFrom(
  ["expand"],
  ["expand"],
  ["expand", "--strict"],
  ["expand", "--escape=yaml"],
  ["expand", "--escape=xml"],
  ["check"],
);
const runs = (count) => ({ numRuns: count * Number(process.env.MORE ?? 1), seed: 17 });

async function expectSame(bytes, args, chunk) {
  const all = [...args, write("template.txt", bytes), ...VALUES];
  expect(await run(all, chunk)).toEqual(await run(all));
}

const store = write(
  "store.mjs",
  `export default () => {
    let count = 0;
    return { name: "store", prefix: "store.", async evaluate(name) {
      if (name === "store.bad") throw new Error("no luck");
      return ++count;
    } };
  };`,
);

test.each([
  ["--syntax=ant"],
  ["--syntax=envsubst"],
  ["--syntax=compose"],
  ["--syntax=dotenv"],
  ["--syntax=spring"],
  ["--use=nested", "--use=stringops"],
  ['--use=delimited={"open":"{{","close":"}}"}'],
  ['--use=delimited={"open":"$","close":"$","trim":true}'],
  [`--use=${store}`],
])("with %s, tiny windows give the output, the messages and the status of the whole text", (...syntax) =>
  fc.assert(
    fc.asyncProperty(
      texts("😀", "${store.a}", "${store.b}", "${store.bad}"),
      chunks,
      modes,
      (text, chunk, mode) => expectSame(text, [...mode, ...syntax], chunk),
    ),
    runs(60),
  ),
);

test.each([
  ["env", false, "1 2 3"],
  ["mine", true, "1 1 1"],
])("an evaluator named %s with steady: %s gives %s", async (name, steady, expected) => {
  const counter = write(
    `${name}.mjs`,
    `let count = 0; export default { name: "${name}", sync: true, steady: ${steady}, evaluate: () => ++count };`,
  );
  const args = ["expand", write("counted.txt", "${n} ${n} ${n}"), `--use=${counter}`, "--no-config"];
  expect((await run(args, 2)).bytes).toBe(expected);
});

const ENCODINGS = [
  ["utf-8", true, [], ["😀", "€", "\uFEFF", "\uFFFD"]],
  ["utf-8", false, ["--encoding=utf8"], ["😀", "€"]],
  ["utf-16le", true, [], ["😀", "\uFFFD"]],
  ["utf-16be", true, [], ["😀"]],
  ["utf-16le", false, ["--encoding=utf-16le"], ["😀"]],
  ["utf-32le", true, [], ["😀"]],
  ["utf-32be", true, [], ["😀"]],
  ["windows-1252", false, ["--encoding=windows-1252"], ["€", "\x81"]],
  // In GB18030, the second byte of 皚 is a closing brace.
  ["gb18030", false, ["--encoding=gb18030"], ["皚", "😀"]],
  ["iso-8859-15", false, ["--encoding=iso-8859-15"], ["€"]],
];

describe.each(ENCODINGS)("%s, with a mark: %s, and %j", (encoding, bom, flags, characters) => {
  test("is read in pieces", async () => {
    const text = `some plain text, and ${characters[0]}\n`;
    const path = write("plain.txt", await encodeText({ text, encoding, bom }));
    sizes.chunk = 3;
    const opened = await openText(path, { encoding: flags[0]?.split("=")[1] });
    const pieces = [...opened.pieces()];
    opened.close();
    sizes.chunk = undefined;
    expect(pieces.length).toBeGreaterThan(5);
    expect(pieces.join("")).toBe(text);
  });

  test("gives the same in tiny windows, damaged or not", () => {
    const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom(0, 0x80, 0xd8, 0xe2, 0xff)), { freq: 2 });
    return fc.assert(
      fc.asyncProperty(texts(...characters), chunks, modes, damage, async (text, chunk, mode, harm) => {
        const bytes = [...(await encodeText({ text, encoding, bom }))];
        if (harm) bytes.splice(harm[0] % (bytes.length + 1), 0, harm[1]);
        await expectSame(Buffer.from(bytes), [...mode, ...flags], chunk);
      }),
      runs(40),
    );
  });
});

test("a long template is refused if a late byte is not UTF-8, unless it is .properties", async () => {
  const bytes = Buffer.from("a=${a}\nb=${a}\nc=\xe9\x81", "latin1");
  const expand = (name) => run(["expand", write(name, bytes), "-Da=ö", "--no-config"], 2);
  expect(await expand("late.properties")).toEqual({
    status: 0,
    stderr: "",
    bytes: "a=\\u00f6\nb=\\u00f6\nc=é\x81",
  });
  expect(await expand("late.txt")).toEqual({
    status: 1,
    stderr: expect.stringMatching(/late.txt:3: .*--encoding/),
    bytes: "",
  });
});

test("an encoding with shifts is written whole", async () => {
  const encode = async (text) => Buffer.from(await encodeText({ text, encoding: "iso-2022-jp", bom: false }));
  const path = write("japanese.txt", await encode("日本${a}日本"));
  const { bytes } = await run(["expand", path, "-Da=マ", "--encoding=iso-2022-jp", "--no-config"], 1);
  expect(bytes).toBe((await encode("日本マ日本")).toString("latin1"));
});

test("standard input gives the same in tiny windows", () =>
  fc.assert(
    fc.asyncProperty(texts("😀"), chunks, modes, async (text, chunk, mode) => {
      const args = [...mode, ...VALUES];
      const bytes = Array.from(Buffer.from(text), (byte) => Buffer.of(byte));
      expect(await run(args, chunk, bytes)).toEqual(await run(args, undefined, [Buffer.from(text)]));
    }),
    runs(40),
  ));

test("limits count the whole file", () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(30),
      fc.nat(120),
      fc.nat(220),
      chunks,
      async (lines, characters, fileBytes, chunk) => {
        const limits = { characters, fileBytes: fileBytes + 100 };
        const config = write("limits.json", JSON.stringify({ syntax: "ant", limits }));
        const args = [
          "expand",
          write("lines.txt", "${a} text\n".repeat(lines)),
          "-Da=A",
          `--config=${config}`,
        ];
        expect(await run(args, chunk)).toEqual(await run(args));
      },
    ),
    runs(40),
  ));

test("problems far into a long line have their columns and their excerpts", async () => {
  const text = `é\r\n${`${"word ".repeat(700)}\${no} `.repeat(3)}\r\n`.repeat(2);
  const args = ["check", write("wide.txt", text), "--no-config"];
  const windows = await run(args, 333);
  expect(windows).toEqual(await run(args));
  expect(windows.stderr).toContain("wide.txt:4:10513: error: ${no} is unset");
});

describe("a long result", () => {
  const text = "${a} and text\n".repeat(20);
  const result = "A and text\n".repeat(20);

  test("stays in memory where there is no temporary folder", async () => {
    vi.stubEnv("TMPDIR", join(folder, "nowhere"));
    expect(await run(["expand", ...VALUES], 4, [Buffer.from(text)])).toEqual({
      status: 0,
      stderr: "",
      bytes: result,
    });
  });

  test("is written whole into a file that cannot be replaced", async () => {
    const path = write("mounted.txt", text);
    vi.spyOn(fs, "renameSync").mockImplementation(() => {
      throw Object.assign(new Error("busy"), { code: "EBUSY" });
    });
    await run(["expand", path, "-o", path, ...VALUES], 4);
    expect(fs.readFileSync(path, "utf8")).toBe(result);
  });

  test("is refused if its template changed meanwhile", async () => {
    const path = write("changing.txt", text);
    const meddler = write(
      "meddler.mjs",
      `import fs from "node:fs";
      export default { name: "meddler", evaluate: () => fs.truncateSync(${JSON.stringify(path)}, 50) };`,
    );
    const { status, stderr, bytes } = await run(["expand", path, `--use=${meddler}`, "--no-config"], 4);
    expect([status, bytes]).toEqual([1, ""]);
    expect(stderr).toContain("changing.txt: error: The file changed while it was read.");
  });
});

describe("at the real sizes", () => {
  const text = "Grüße, ${a} and some more text\n".repeat(100_000);

  test.each([[["big.txt"]], [[]]])("%j is filled, and nothing is left behind", (files) => {
    write("big.txt", text);
    const scratch = fs.mkdtempSync(join(folder, "scratch-"));
    const options = { input: files.length ? "" : text, env: { TMPDIR: scratch } };
    const { stdout, stderr } = command(folder, ["expand", ...files, ...VALUES], options);
    expect(stderr).toBe("");
    expect(stdout === text.replaceAll("${a}", "A")).toBe(true);
    expect(fs.readdirSync(scratch)).toEqual([]);
  });

  test("standard input that is a file is read from where it stands", () => {
    const input = fs.openSync(write("input.txt", `header${text}`), "r");
    fs.readSync(input, Buffer.alloc("header".length));
    const options = { stdio: [input, "pipe", "pipe"], encoding: "utf8", maxBuffer: 2 ** 30 };
    const output = execFileSync(process.execPath, [bin, "expand", ...VALUES], options);
    fs.closeSync(input);
    expect(output === text.replaceAll("${a}", "A")).toBe(true);
  });

  test.each([[[]], [["-o", "old.txt"]], [["--out-dir", "new/folder"]]])(
    "an error in the last line prints nothing and touches nothing, with %j",
    (flags) => {
      write("late.txt", `${text}é \${oops`);
      write("old.txt", "old");
      const before = fs.statSync(folder).mtimeMs;
      const { status, stdout, stderr } = command(folder, ["expand", "late.txt", ...flags, ...VALUES]);
      expect([status, stdout]).toEqual([1, ""]);
      expect(stderr).toMatch(/^late.txt:100001:3: error: /);
      expect(fs.readFileSync(join(folder, "old.txt"), "utf8")).toBe("old");
      expect(fs.statSync(folder).mtimeMs).toBe(before);
    },
  );
});
