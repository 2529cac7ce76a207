import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const evaluate = (files, options) => evaluateBuildFile(join(folder(files), "build.xml"), options);
const project = (body) => `<project>${body}</project>`;

describe("a slip stands where its placeholder is written", () => {
  /** The files have a ¦ before each place. */
  async function expectPlaces(marked) {
    const expected = Object.entries(marked).flatMap(([name, text]) =>
      Array.from(text.matchAll(/¦/g), ({ index }) => {
        const lines = text
          .slice(0, index)
          .replaceAll("¦", "")
          .replace("\uFEFF", "")
          .split(/\r\n?|\n/);
        return `${name}:${lines.length}:${lines.at(-1).length + 1}`;
      }),
    );
    const files = Object.entries(marked).map(([name, text]) => [name, text.replaceAll("¦", "")]);
    const slips = await (await evaluate(Object.fromEntries(files))).check();
    const places = slips.map(({ error }) => `${basename(error.file)}:${error.line}:${error.column}`);
    expect(places.sort()).toEqual(expected.sort());
    for (const { error } of slips) expect(error.reference).toMatch(/^\$\{/);
  }

  const bodies = [
    '<echo message="&lt;&amp;&#x1F600;&#65;😀 ¦${a} ¦${a}"/>',
    '<exec\n  dir=\'"x" ¦${a}\'\n  executable = "one\n  two ¦${a}"\n/>',
    "<!-- ${a} --><echo>x > y<!-- ${a} -->\n¦${a}<?pi ${a}?>¦${a}</echo>",
    "<echo><![CDATA[&amp; <b>\n ¦${a}]]><![CDATA[¦${a}]]> &amp; <![CDATA[]]>¦${a}</echo>",
    "<echo>$${a} ¦&#36;{a}</echo>",
    '<concat>¦${a}<fileset dir="¦${a}"/>\n¦${a}<path></path>¦${a}</concat>',
    '<echo description="${a}" message="¦${a}"/>',
    "<echo>\n\n  ¦${open</echo>",
  ];
  describe.each(["\n", "\r\n", "\r"])("with the line end %j", (lineEnd) => {
    const saved = (text) => text.replaceAll("\n", lineEnd);
    test.each(bodies)("%j", (body) =>
      expectPlaces({ "build.xml": saved(`\uFEFF${project(`<target name="t">${body}</target>`)}`) }),
    );

    test("in property files", () =>
      expectPlaces({
        "build.xml": project('<property file="a.properties"/><property file="b.xml"/>'),
        "a.properties": saved("# ${a}\n  k\\ 1 = \\u00e9\\t¦${a} \\\n   ¦${a}\nk2:¦${a}\\"),
        "b.xml": saved('<properties><!-- ${a} -->\n<entry key="k">&lt;\n¦${a}</entry></properties>'),
      }));
  });

  test("past entities, and in them", () =>
    expectPlaces({
      "build.xml": `<!DOCTYPE project [<!ENTITY long "some text"><!ENTITY use "\${a}"><!ENTITY part SYSTEM "part.xml">]>
        ${project('<echo message="&long; ¦${a} ¦&use;">&long;¦${a}</echo>&part;')}`,
      "part.xml": '<?xml version="1.0" encoding="UTF-8"?><echo>¦${a}</echo>\n<echo message="¦${a}"/>',
    }));
});

describe("textOf, mayRead and files", () => {
  const files = {
    "build.xml": `<!DOCTYPE project [<!ENTITY part SYSTEM "part.xml">]>${project(
      `<property file="a.properties"/><import file="i.xml"/>&part;<loadfile property="loaded" srcfile="v.txt"/>
      <target name="t"><property file="late.properties"/><echo>\${key}\${imported}\${part}\${late}</echo></target>`,
    )}`,
    "a.properties": "key=saved",
    "i.xml": project('<property name="imported" value="saved"/>'),
    "part.xml": '<property name="part" value="saved"/>',
    "v.txt": "saved",
    "late.properties": "late=saved",
  };
  const names = { key: "a.properties", imported: "i.xml", part: "part.xml", loaded: "v.txt" };

  test("unsaved text stands in for every file, be it not on the disk", async () => {
    const textOf = (path) => files[basename(path)]?.replace("saved", "unsavéd");
    const build = await evaluate({ "build.xml": "<broken", "part.xml": "" }, { textOf });
    for (const name of Object.keys(names)) expect(build.helper.getProperty(name)).toBe("unsavéd");
    expect(await build.check()).toEqual([]);
    expect(build.files.map((it) => basename(it)).sort()).toEqual(Object.keys(files).sort());
  });

  test.each([...Object.entries(names), ["late", "late.properties"]])(
    "%s is uncertain if %s may not be read",
    async (name, file) => {
      const build = await evaluate(files, { mayRead: (path) => basename(path) !== file, targets: ["t"] });
      expect(build.helper.getProperty(name)).toBeUndefined();
      expect(await build.uncertaintyOf(name)).toMatchObject({
        reason: expect.stringMatching(/may not be read/),
      });
      expect((await build.check()).filter((it) => it.isError || !it.maybeSetBy)).toEqual([]);
      expect(build.files.map((it) => basename(it))).not.toContain(file);
    },
  );

  test("a name that a withheld file may set is no typo", async () => {
    const body =
      '<property name="keys" value=""/><target name="t"><property file="a.properties"/><echo>${key}</echo></target>';
    const mayRead = (path) => !path.endsWith(".properties");
    const build = await evaluate({ ...files, "build.xml": project(body) }, { mayRead });
    expect(await build.check()).toMatchObject([{ isError: false, maybeSetBy: { task: "property" } }]);
  });

  test("a fileset does not look into a withheld folder", async () => {
    const body = '<resourcecount property="count"><fileset dir="src"/></resourcecount>';
    const mayRead = (path) => basename(path) !== "private";
    const build = await evaluate(
      { "build.xml": project(body), "src/a": "", "src/private/b": "" },
      { mayRead },
    );
    expect(String(build.helper.getProperty("count"))).toBe("1");
    expect(await build.uncertaintyOf("count")).toMatchObject({ task: "resourcecount" });
  });

  test.skipIf(process.platform === "win32")("a check does not wait for a pipe", async () => {
    const path = folder({ "build.xml": project('<property file="pipe"/><import file="pipe"/>') });
    execFileSync("mkfifo", [join(path, "pipe")]);
    const build = await evaluateBuildFile(join(path, "build.xml"), { onFail: expect.unreachable });
    expect(await build.uncertaintyOf("any")).toMatchObject({ task: "property" });
  });
});

describe("what a run finds stands where its placeholder is written", () => {
  const placeOf = ({ file, line, column }) => `${basename(file)}:${line}:${column}`;

  /** The files have a ¦ before the one place. */
  function unmarked(marked) {
    const [name, text] = Object.entries(marked).find(([, it]) => it.includes("¦"));
    const lines = text.slice(0, text.indexOf("¦")).split("\n");
    const files = { ...marked, [name]: text.replace("¦", "") };
    files["build.xml"] = `<project xmlns:if="ant:if">\n${files["build.xml"]}</project>`;
    const line = lines.length + Number(name === "build.xml");
    return { files, place: `${name}:${line}:${lines.at(-1).length + 1}` };
  }

  const macro = (body, more = "") =>
    `<macrodef name="m"><attribute name="v"/>${more}<sequential>${body}</sequential></macrodef>`;
  const cases = [
    { "build.xml": '<property name="a"\n Value="&lt; $${u} ¦${u}"/>' },
    { "build.xml": "<echo>one\n<!-- ${u} --> ¦${u}</echo>" },
    { "build.xml": `${macro('<echo message="@{v} @@ @{v}\n¦${u}"/>')}\n<m v="a long value"/>` },
    { "build.xml": `${macro("<echo>@{v}<e/></echo>", '<element name="e"/>')}\n<m v=""><e>\n ¦\${u}</e></m>` },
    { "build.xml": '<presetdef name="p"><echo message="a ¦${u}"/></presetdef>\n<p level="info"/>' },
    { "build.xml": '<presetdef name="p"><echo>a ¦${u}</echo></presetdef>\n<p/>' },
    {
      "build.xml": '<property file="p.properties" prefix="p"/>',
      "p.properties": "a=1\nb = \\u0041\\\n  c ¦${u}",
    },
    {
      "build.xml": '<property file="p.xml"/>',
      "p.xml": '<properties>\n<entry key="a">&amp;\n ¦${u}</entry></properties>',
    },
  ];

  test.each(cases)("an unset name in %j", async (marked) => {
    const { files, place } = unmarked(marked);
    expect((await evaluate(files)).unset.map(({ error }) => placeOf(error))).toEqual([place]);
  });

  test.each([
    ...cases,
    { "build.xml": '<echo\n if:set="a ¦${u}"/>' },
    { "build.xml": `${macro("")}<m\n V="a ¦\${u}"/>` },
  ])("an error in %j", async (marked) => {
    const broken = Object.entries(marked).map(([name, text]) => [name, text.replace("¦${u}", "¦${u")]);
    const { files, place } = unmarked(Object.fromEntries(broken));
    expect(await evaluate(files).catch(placeOf)).toBe(place);
  });

  test("a name that a macro is given stands where the macro uses it", async () => {
    const { files, place } = unmarked({ "build.xml": `${macro('<echo message="a ¦@{v}"/>')}<m v="\${u}"/>` });
    expect((await evaluate(files)).unset.map(({ error }) => placeOf(error))).toEqual([place]);
  });
});

test("the files of a build go into the cache, the unsaved ones too", async () => {
  const fileCache = new Map();
  const textOf = (path) => (path.endsWith("p.properties") ? "a=unsaved" : undefined);
  const text = project('<property file="p.properties"/>');
  await evaluate({ "build.xml": text }, { fileCache, textOf });
  expect(Array.from(fileCache.values(), (it) => it.text)).toEqual([text, "a=unsaved"]);
});

test("a property file may be Latin-1 under any name, as for Ant", async () => {
  const files = {
    "build.xml": project('<property file="a.cfg"/>'),
    "a.cfg": Buffer.from("city=Köln", "latin1"),
  };
  expect((await evaluate(files)).helper.getProperty("city")).toBe("Köln");
});
