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
    "my v.txt": "",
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
const line = (text) => `<exec executable="x"><arg line="${text}"/></exec>`;
const shell = (text) => `<exec executable="sh"><arg value="-c"/><arg value="${text}"/></exec>`;
const copy = (attributes, includes, mapper = "") =>
  `<copy todir="." ${attributes}><fileset dir="d" includes="${includes}"/>${mapper}</copy>`;
const ask = '<input addproperty="u"/>';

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

  // What a program is told
  [line("-i s/a/b/ 'my v.txt'"), ["my v.txt"], ["keep.txt"]],
  [shell("sed -i s/a/b/ &quot;my v.txt&quot;; true"), ["my v.txt"], ["keep.txt"]],
  [shell("rm my\\ v.txt"), ["my v.txt"], ["keep.txt"]],
  [line("-c &quot;rm 'my v'.txt&quot;"), ["my v.txt"], ["keep.txt"]],
  [line("--out='my v.txt' -q"), ["my v.txt"], ["keep.txt"]],
  [shell("rm d/*.txt"), ["d/a.txt"], ["keep.txt", "d/sub/b.txt"]],
  [shell("rm -r d/s?b"), ["d/sub/b.txt"], ["d/a.txt"]],
  [shell("rm d/[ab].txt z/{a,b}.jar"), ["d/a.txt", "z/a.jar"], ["keep.txt"]],
  [shell("sed -i s/a/b/ *.properties"), ["v.properties"], ["keep.txt"]],
  [line(". -name '*.java' -exec rm {} +"), ["s/A.java"], ["keep.txt"]],
  ['<script language="js">/* area */ write(a * b)</script>', [], ["keep.txt"]],
  [line("-ov.properties -czfz/a.jar /out:d/a.txt"), ["v.properties", "z/a.jar", "d/a.txt"], ["keep.txt"]],
  ['<javac destdir="z"><compilerarg line="-h hdr"/></javac>', ["hdr/N.h"], ["none.txt"]],
  [
    '<javac destdir="z"><compilerarg value="-s"/><compilerarg value="gen"/></javac>',
    ["gen/A.java"],
    ["none.txt"],
  ],

  // The patterns of a write
  [`<delete>${set("**/*.java")}</delete>`, ["s/A.java", set("s/**")], ["keep.txt", "none", set("**/*.txt")]],
  [`<delete>${set("**/sub/**")}</delete>`, ["d/sub/b.txt"], ["d/a.txt"]],
  ['<delete dir="." includes="*.txt"/>', ["keep.txt"], ["d/a.txt", "v.properties"]],
  ['<delete dir="d"><exclude name="sub/"/></delete>', ["d/a.txt"], ["d/sub/b.txt", set("d/sub/*")]],
  ['<delete dir="d"><fileset dir="s" includes="*.bak"/></delete>', ["d", "d/a.txt"], ["s/A.java"]],
  ['<delete dir="d" includes="A.TXT" casesensitive="false"/>', ["d/a.txt"], ["keep.txt"]],
  [
    '<fileset id="f" dir="." includes="*.properties"/><delete><fileset refid="f"/></delete>',
    ["v.properties"],
    ["keep.txt"],
  ],
  [`${ask}<replace dir="." includes="*.properties" value="\${u}"/>`, ["v.properties"], ["keep.txt"]],
  ['<fixcrlf srcdir="."><include name="**/*.java"/></fixcrlf>', ["s/A.java"], ["keep.txt"]],
  [`${ask}<delete dir="d" includes="\${u}"/>`, ["d/a.txt"], ["keep.txt"]],
  [`${ask}<delete dir="d"><exclude name="a.txt" unless="u"/></delete>`, ["d/a.txt"], ["keep.txt"]],
  [
    `${ask}<property name="u" value="x"/><delete><fileset dir="d"><include name="\${u}"/></fileset></delete>`,
    ["d/a.txt"],
    ["keep.txt"],
  ],
  [
    '<echo file="keep.txt"/><delete dir="d" includesfile="keep.txt" includes="x"/>',
    ["d/a.txt"],
    ["s/A.java"],
  ],
  [copy("", "*.txt"), ["keep.txt", "none.txt"], ["v.properties", "other/keep.txt"]],
  [copy("", "sub/*.txt"), ["sub", "sub/b.txt"], ["keep.txt"]],
  [copy('flatten="true"', "sub/*.txt"), ["keep.txt"], ["v.properties"]],
  [copy("", "*.txt", '<globmapper from="*.txt" to="*.properties"/>'), ["v.properties"], ["keep.txt"]],
  [copy("", "*.txt", '<mapper classname="Mine"/>'), ["v.properties"], []],
  ['<move todir="."><fileset dir="s" includes="*.java"/></move>', ["A.java", "s/A.java", "s"], ["keep.txt"]],
  ['<move file="s" tofile="new"/>', [set("new/*.java")], ["keep.txt"]],

  // The patterns of a read
  [
    '<mkdir dir="build"/>',
    ['<dirset dir="."/>', '<fileset dir="build" erroronmissingdir="no"/>'],
    [set("**/*.java")],
  ],
  ['<jar destfile="x.jar"/>', [set("*.jar"), set("**/x*")], [set("*.txt"), set("**/*.java")]],
  [`${ask}<jar destfile="x-\${u}.jar"/>`, [set("*.jar")], [set("**/*.java")]],
  ['<javac srcdir="s"/>', [set("**/*.class")], [set("**/*.java")]],
  ['<unzip dest="new"/>', [set("**/*.java")], [set("*.txt"), '<fileset dir="." excludes="new/**"/>']],
  ['<touch file="N.TXT"/>', ['<fileset dir="." includes="*.txt" casesensitive="no"/>'], [set("*.txt")]],
])("%s", async (tasks, changed, trusted) => {
  expect(await doubted(tasks, [...changed, ...trusted])).toEqual(changed);
});

test.each(['<my property="p" output="v"/>', '<outofdate outputsources="v"/>'])(
  "%s may set v",
  async (task) => {
    const body = `<project>${task}<property name="v" value="1"/><property name="w" value="1"/></project>`;
    const build = await evaluateBuildFile(join(folder({ "build.xml": body }), "build.xml"));
    expect([Boolean(await build.uncertaintyOf("v")), await build.uncertaintyOf("w")]).toEqual([
      true,
      undefined,
    ]);
  },
);
