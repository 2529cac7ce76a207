import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { encodeText, readDotenvSync, readText } from "./index.js";

const bytesOf = (text) => Buffer.from(text, "latin1");
const pathOf = (name, bytes) => join(folder({ [name]: bytes }), name);
const read = (name, bytes, options) => readText(pathOf(name, bytes), options);
const refusal = (code, more) => ({ code, reason: expect.stringContaining("--encoding"), ...more });

test.each([".env", "a.yaml", "a.json", "a.xml", "nginx.conf"])(
  "%s must be UTF-8, or have its encoding named",
  async (name) => {
    const polish = bytesOf("first\n\xa3\xf3d\x9f");
    await expect(read(name, polish)).rejects.toMatchObject(refusal("ENCODING", { line: 2 }));
    expect((await read(name, polish, { encoding: "windows-1250" })).text).toBe("first\nŁódź");
  },
);

test.each([
  ["a.properties", {}],
  ["a.properties.tmpl", {}],
  ["a.cfg", { format: "properties" }],
])("%s with %j is UTF-8, or else Windows-1252", async (name, options) => {
  expect((await read(name, "a=Köln €", options)).text).toBe("a=Köln €");
  expect((await read(name, bytesOf("a=K\xf6ln \x80"), options)).text).toBe("a=Köln €");
});

test("a .properties file gets a warning only if it does not look Western", async () => {
  const warnings = [];
  for (const text of ["a=\xe7\xe3o", "\na=\xec\xe8\xf0"])
    await read("a.properties", bytesOf(text), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([refusal("ENCODING", { line: 2, column: 3 })]);
});

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
  "the mark of %s beats a named encoding",
  async (encoding) => {
    const written = { text: "a=é😀", encoding, bom: true };
    expect(await read("a.txt", await encodeText(written), { encoding: "windows-1251" })).toEqual(written);
  },
);

test.each(["utf-16le", "utf-16be"])(
  "%s with no mark needs a name or an XML declaration",
  async (encoding) => {
    const plain = await encodeText({ text: "a=é", encoding, bom: false });
    await expect(read("a.txt", plain)).rejects.toMatchObject(refusal("BINARY"));
    expect(await read("a.txt", plain, { encoding: "UTF-16" })).toEqual({ text: "a=é", encoding, bom: false });
    const xml = { text: `<?xml version="1.0" encoding="${encoding}"?><a>é</a>`, encoding, bom: false };
    expect(await read("a.xml", await encodeText(xml))).toEqual(xml);
  },
);

test.each(["windows-1252", "windows-1251", "iso-8859-1"])(
  "every byte of %s is written back as it was, 0x81 too",
  async (encoding) => {
    const bytes = Buffer.from(Array.from({ length: 255 }, (_, index) => index + 1));
    expect(Buffer.from(await encodeText(await read("a.txt", bytes, { encoding })))).toEqual(bytes);
  },
);

test.each([
  ["ISO-8859-1", "€"],
  ["latin1", "€"],
  ["iso-8859-9", "€"],
  ["us-ascii", "é"],
  ["shift_jis", "é"],
  ["utf-8", "\uD800"],
])("%s cannot hold %j", async (encoding, text) => {
  await expect(encodeText({ text, encoding, bom: false })).rejects.toMatchObject({ code: "ENCODING" });
});

test("readDotenvSync heeds a mark, and refuses other bytes that are not UTF-8", () => {
  const wide = Buffer.from("\uFEFFA=é", "utf16le");
  for (const bytes of [wide, Buffer.from(wide).swap16()])
    expect(readDotenvSync(pathOf(".env", bytes))).toMatchObject([{ name: "A", value: "é" }]);
  expect(() => readDotenvSync(pathOf(".env", bytesOf("A=\xe9\n")))).toThrow("save the file as UTF-8.");
});
