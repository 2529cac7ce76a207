import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { defaultExpander } from "@propertyhelper/expander-default";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { springPreset } from "@propertyhelper/preset-spring";
import { expandPieces, expandStream } from "@propertyhelper/stream";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";

const DOLLARS = [
  "${a}",
  "${x}",
  "${",
  "${",
  "}",
  "}",
  "$",
  "{",
  "${b}",
  "$$",
  "\\",
  ":",
  ":-",
  ":?",
  "${a b}",
  "$a",
];
const delimited = (open, close, more = {}) => [
  () => delimitedExpander({ open, close, ...more }),
  [
    `${open}a${close}`,
    `${open}x${close}`,
    open,
    open,
    close,
    close,
    open[0],
    close.slice(0, 1),
    `${open}a:`,
    more.escape ?? "",
  ],
];
const ant = [defaultExpander, DOLLARS];
const nested = [nestedExpander, DOLLARS];
const shell = (dialect, only) => [() => shellExpander({ dialect, only }), [...DOLLARS, "${x:-", "${a:+"]];
const spring = [() => springPreset({ ignoreUnresolvable: true }), DOLLARS];

/** Each syntax is a list of expanders, with the tokens that matter to each. The first token is a placeholder. */
const SYNTAXES = {
  ant: [ant],
  nested: [ant, nested, [stringOpsEvaluator, []]],
  envsubst: [shell("envsubst")],
  compose: [shell("compose")],
  "compose with only": [shell("compose", ["a"])],
  dotenv: [shell("dotenv")],
  spring: [spring],
  "{{x}}": [delimited("{{", "}}", { escape: "\\" })],
  "{{x}} with any name": [delimited("{{", "}}", { pattern: /.+/s })],
  "{{x}} that does not nest": [delimited("{{", "}}", { nested: false, pattern: /.+/s })],
  "$(x)": [delimited("$(", ")", { escape: "$" })],
  "<%x%>": [delimited("<%", "%>")],
  "%x%": [delimited("%", "%", { escape: "%" })],
  ":x": [delimited(":", "")],
  "ant and @x@": [ant, nested, delimited("@", "@")],
  "ant and {{x}}": [ant, nested, delimited("{{", "}}", { pattern: /.+/s })],
  "ant and ${{x}}": [ant, delimited("${{", "}}")],
  "spring and $(x)": [spring, delimited("$(", ")")],
  "compose and [[x]]": [shell("compose"), delimited("[[", "]]")],
};
const UNCUT = {
  "%x% with spaces": [delimited("%", "%", { trim: true })],
  ":x with any name": [delimited(":", "", { pattern: /a( b)?/ })],
  "<!-- x -->": [delimited("<!-- ", " -->")],
  "a closer that opens another": [delimited("<%", "%>"), delimited("%", "%")],
  "an expander that declares nothing": [[() => ({ ...defaultExpander(), extent: undefined }), DOLLARS]],
};

const PROSE = [" ", " ", "\n", "\r\n", "\r", "\t", ",", "a", "b", "x", "é", "😀", "bad", "count"];
const PROPERTIES = { a: "A", b: "${a} b", é: "É", "a b": "spaced", aA: "built", "a:": "colon" };

const textsOf = (syntax) =>
  fc
    .array(fc.constantFrom(...PROSE, ...syntax.flatMap(([, tokens]) => tokens)), {
      maxLength: 40,
      size: "max",
    })
    .map((tokens) => tokens.join(""));
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 });

function* split(text, lengths) {
  for (let from = 0, turn = 0; from < text.length; turn++) {
    const length = lengths[turn % lengths.length];
    yield text.slice(from, from + length);
    from += length;
  }
}

async function join(pieces) {
  let text = "";
  for await (const piece of pieces) text += piece;
  return text;
}

/** A helper whose results show how often, and in which order, it was asked. */
function helperFor(syntax, { isAsync, limits } = {}) {
  let count = 0;
  const answer = (name) => {
    if (name === "bad") throw new Error("no luck");
    return name === "count" || name === "x" ? ++count : undefined;
  };
  const counter = isAsync
    ? { name: "counter", evaluate: async (name) => answer(name) }
    : { name: "counter", sync: true, evaluate: answer };
  return new PropertyHelper({
    delegates: [counter, syntax.map(([make]) => make())],
    properties: PROPERTIES,
    limits,
  });
}

/** All that a caller can see of an expansion. */
async function observe(expand, recovers) {
  const heard = [];
  const details = ({ cause, ...error }) => error;
  const options = {
    onMissing: (missing) => heard.push(missing),
    onError: recovers ? (error) => heard.push(details(error)) : undefined,
  };
  try {
    return { heard, result: await expand(options) };
  } catch (error) {
    return { heard, error: details(error), message: error.message };
  }
}

async function both(syntax, text, lengths, recovers, setup) {
  const whole = await observe((options) => helperFor(syntax, setup).expandAsync(text, options), recovers);
  const windows = await observe(
    (options) => join(expandPieces(helperFor(syntax, setup), split(text, lengths), options)),
    recovers,
  );
  return [whole, windows];
}

const runs = (count) => ({ numRuns: count * Number(process.env.MORE ?? 1), seed: 17 });

describe.each(Object.entries({ ...SYNTAXES, ...UNCUT }))("%s", (name, syntax) => {
  test.each([
    ["sync", {}, 400],
    ["async", { isAsync: true }, 60],
    ["shallow", { limits: { depth: 2 } }, 60],
  ])("%s windows give the result, the messages and the places of the whole text", (_, setup, count) =>
    fc.assert(
      fc.asyncProperty(textsOf(syntax), sizes, fc.boolean(), async (text, lengths, recovers) => {
        const [whole, windows] = await both(syntax, text, lengths, recovers, setup);
        expect(windows).toEqual(whole);
      }),
      runs(count),
    ),
  );

  test(name in UNCUT ? "the text is held whole" : "the result starts before the text ends", async () => {
    const line = `${syntax.map(([, tokens]) => tokens[0]).join(" ")} and more\n`;
    const pieces = [];
    for await (const piece of expandPieces(helperFor(syntax), Array(5).fill(line))) pieces.push(piece);
    expect(pieces).toHaveLength(name in UNCUT ? 1 : 5);
    expect(pieces.join("")).toContain("A");
  });
});

describe("limits", () => {
  test.each(["ant", "envsubst", "spring"])("characters bounds the whole result under %s", (name) => {
    const tokens = fc.array(fc.constantFrom("${a}", "${b}", "${a b}", "${bad}", "${no}", "text", " ", "\n"), {
      size: "medium",
    });
    return fc.assert(
      fc.asyncProperty(
        tokens,
        sizes,
        fc.nat(150),
        fc.boolean(),
        async (parts, lengths, characters, isAsync) => {
          const setup = { isAsync, limits: { characters, fileBytes: Infinity } };
          const [whole, windows] = await both(SYNTAXES[name], parts.join(""), lengths, true, setup);
          expect(windows).toEqual(whole);
        },
      ),
      runs(200),
    );
  });

  test("work that produces no text counts across windows", async () => {
    const helper = new PropertyHelper({
      delegates: springPreset(),
      properties: { empty: "", many: "${empty}".repeat(10) },
      limits: { characters: 1000 },
    });
    expect(helper.expand("${many} ")).toBe(" ");
    await expect(join(expandPieces(helper, Array(100).fill("${many} ")))).rejects.toMatchObject({
      code: "LIMIT",
    });
  });

  test("a placeholder that never ends is not held without end", async () => {
    function* endless() {
      yield "one\ntwo ${";
      for (;;) yield "more text ";
    }
    const helper = helperFor([ant], { limits: { fileBytes: 5000 } });
    await expect(join(expandPieces(helper, endless()))).rejects.toThrow(
      "2:5: The text from here on cannot be cut, and is longer than the fileBytes limit of 5000.",
    );
  });
});

test("an error about another file keeps its place there", async () => {
  const evaluate = () => {
    throw new PropertyError("IO", "It is broken.", { file: "other.txt", line: 3, column: 2 });
  };
  const helper = new PropertyHelper({ delegates: [defaultExpander(), { name: "file", evaluate }] });
  await expect(join(expandPieces(helper, ["one\n", "two ${x}"]))).rejects.toMatchObject({
    message: "other.txt:3:2: It is broken: ${x}",
    offset: 8,
  });
});

test("the options of a call hold in every window", async () => {
  const chunks = [];
  const options = {
    values: { v: "<" },
    escape: encodeURIComponent,
    expander: delimitedExpander({ open: "[[", close: "]]" }),
    onChunk: (chunk) => chunks.push(chunk),
  };
  const pieces = ["${v} ".repeat(3000), "[[ ", "v ]] ${", "a}"];
  for await (const piece of expandPieces(helperFor([ant]), pieces, options)) chunks.push(piece);
  expect(chunks.join("")).toBe(`${"%3C ".repeat(3001)}A`);
});

describe("expandStream", () => {
  const through = (pieces, ...args) => join(ReadableStream.from(pieces).pipeThrough(expandStream(...args)));

  test("expands bytes between a decoder and an encoder", async () => {
    const bytes = Array.from(Buffer.from("😀 ${é}, ${a b}\r\n$${a} ${"), (byte) => Uint8Array.of(byte));
    const result = ReadableStream.from(bytes)
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(expandStream(helperFor([ant])))
      .pipeThrough(new TextEncoderStream());
    expect(await new Response(result).text()).toBe("😀 É, spaced\r\n${a} ${");
  });

  test("fails with the place in the whole text, and cancels its source", async () => {
    const cancel = vi.fn();
    const pieces = ["one\r", "\ntwo, ", "three ${bad} "];
    const source = new ReadableStream({ pull: (it) => it.enqueue(pieces.shift() ?? "more "), cancel });
    await expect(join(source.pipeThrough(expandStream(helperFor([ant]))))).rejects.toThrow(
      /^2:12: .*no luck/,
    );
    await vi.waitFor(() =>
      expect(cancel).toHaveBeenCalledWith(expect.objectContaining({ code: "DELEGATE" })),
    );
  });

  test("stops at a signal", async () => {
    const controller = new AbortController();
    const stuck = { name: "stuck", evaluate: () => new Promise(() => controller.abort()) };
    const helper = new PropertyHelper({ delegates: [defaultExpander(), stuck] });
    await expect(through(["one\n", "${x} "], helper, { signal: controller.signal })).rejects.toMatchObject({
      code: "ABORTED",
      line: 2,
    });
  });

  test("says what a wrong call needs", async () => {
    expect(() => expandStream({ values: {} })).toThrow("The first argument must be a PropertyHelper.");
    await expect(through([Buffer.from("a")], helperFor([ant]))).rejects.toThrow("TextDecoderStream");
    await expect(join(expandPieces(helperFor([ant]), 3))).rejects.toThrow("a list or a stream of strings");
  });
});
