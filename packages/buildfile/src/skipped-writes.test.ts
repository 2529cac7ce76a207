import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root, rows } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const fixtures = join(root, "tests/fixtures/ant-writes");
const existing = readFileSync(join(fixtures, "files.txt"), "utf8").trim().split("\n");

/** Those of `reads` that are uncertain after `tasks`. A read is a path, or a set of files. */
async function doubted(tasks, reads) {
  const read = (it, index) =>
    it.startsWith("<")
      ? `<resourcecount property="r${index}">${it}</resourcecount>`
      : `<available property="r${index}" file="${it}"/>`;
  // A local is beyond the doubt that an unknown task casts on every unset property.
  const body = reads.map(
    (it, index) => `<local name="r${index}"/>${read(it, index)}\n<echo>\${r${index}}</echo>`,
  );
  const home = folder({
    ...Object.fromEntries(existing.map((path) => [path, ""])),
    "child.xml": '<project default="t"><target name="t"/></project>',
    "build.xml": `<project xmlns:my="urn:mine">${tasks}${body.join("")}</project>`,
  });
  const { guesses } = await evaluateBuildFile(join(home, "build.xml"));
  return reads.filter((_, index) => guesses.some(({ line }) => line === index + 2));
}

test.each(rows("cases.jsonl", fixtures))(
  "what Ant writes is doubted: $task",
  async ({ task, reach, changes }) => {
    const trusted = [reach === "all" ? [] : ["keep.txt", "other/keep.txt"], reach ? [] : "none.txt"].flat();
    expect(await doubted(task, [...changes, ...trusted])).toEqual(changes);
  },
);

const set = (includes) => `<fileset dir="." includes="${includes}"/>`;

// Each row: the tasks, what they may change, and what they leave alone.
test.each([
  ['<my:format source="d/a.txt" classpath="z/a.jar"/>', ["d/a.txt", "none.txt"], ["keep.txt", "z/a.jar"]],
  ['<my:format><fileset dir="d"/></my:format>', ["d/a.txt"], ["keep.txt"]],
  ['<my:generate destdir="."/>', ["keep.txt"], []],
  ['<my:ask property="p" base="${basedir}"/>', ["none.txt"], ["keep.txt"]],
  ['<script language="js">write("v.properties")</script>', ["v.properties", "none.txt"], ["keep.txt"]],
  ['<taskdef name="mkdir" classname="Mine"/><mkdir in="d"/>', ["d/a.txt"], ["keep.txt"]],
  ['<outofdate><targetfiles path="d/a.txt"/><deletetargets/></outofdate>', ["d/a.txt"], ["keep.txt"]],
  ["<hostinfo/>", [], ["none.txt"]],
  [
    '<exec executable="git" outputproperty="p"><arg line="rev-parse HEAD"/></exec>',
    [],
    ["none.txt", set("**")],
  ],
  ['<cvs command="update"/>', ["keep.txt"], []],
  ['<javacc target="s/A.jj"/>', ["s/A.java"], ["keep.txt"]],
  ['<scp file="me@host:a" todir="d"/>', ["d/a.txt"], ["keep.txt"]],
  ['<scp file="keep.txt" todir="me@host:a"/>', [], [set("**")]],
  [
    '<ftp action="get"><fileset dir="d"/></ftp><ftp><fileset dir="other"/></ftp>',
    ["d/a.txt"],
    ["other/keep.txt"],
  ],
  ['<javac srcdir="s"/>', [set("s/**")], ["s/A.java", set("d/**")]],
  [
    '<touch file="d/c.txt"/>',
    [set("**/*.txt"), set("d/*.txt"), set("d/c.txt")],
    [set("other/*"), set("d/a.txt")],
  ],
  ['<input addproperty="u"/><delete><fileset dir="d/${u}"/></delete>', ["d/sub/b.txt"], ["keep.txt"]],
  ['<input addproperty="u"/><touch file="${u}"/>', ["none.txt"], ["keep.txt"]],
  ['<touch file="${unset}"/>', [], ["none.txt"]],
])("%s", async (tasks, changed, trusted) => {
  expect(await doubted(tasks, [...changed, ...trusted])).toEqual(changed);
});
