// What each of Ant's own tasks writes, by its manual. The tests hold this against what Ant has really written.
import { homedir } from "node:os";
import { basename, dirname, extname, join, sep } from "node:path";
import type { TaskElement } from "../api/task-element.js";
import { unfilledPattern } from "../api/written-element.js";
import type { NamedPath, TaskFiles } from "./task-files.js";
import { selectionOf, type Written } from "./written-files.js";

type Rule = (files: TaskFiles, task: TaskElement) => Written[];

const nothing: Rule = () => [];

/** The attributes that name one file, as against a folder that may come to hold anything. */
const NAMES_FILE = /^(dest|to|out|output|cab|[ejtw]ar|zip)?file$|^(out|output|error)$/;

const asFile = (path: NamedPath): Written => selectionOf(path, "");

/** It writes where these attributes say. */
const to =
  (attributes: string): Rule =>
  (files) =>
    attributes
      .split(" ")
      .flatMap((attribute) =>
        files
          .named(attribute)
          .map((it) => (NAMES_FILE.test(attribute) && !files.isFolder(it) ? asFile(it) : it)),
      );

/** The paths in these attributes, and where the nested resources lie. */
const sources = (files: TaskFiles, attributes: string): NamedPath[] => [
  ...files.named(attributes),
  ...files.given(),
];

/** It changes or deletes the files of a nested element. */
function editsIn(files: TaskFiles, element: TaskElement): Written[] {
  const selection = files.selectionOf(element);
  return selection ? [{ ...selection, only: "old" }] : files.rootsOf(element);
}

/** It changes or deletes the files that are nested in it. */
const editsNested: Rule = (files, task) => task.children.flatMap((it) => editsIn(files, it));

/** It changes or deletes its `file`, those that are nested in it, and those that its own patterns select in `folder`. */
const edits =
  (folder: string): Rule =>
  (files, task) => {
    const own = files.ownSelection(folder);
    const inFolder: Written[] = own ? [{ ...own, only: "old" }] : files.named(folder);
    return [...to("file")(files, task), ...inFolder, ...editsNested(files, task)];
  };

const all =
  (...rules: Rule[]): Rule =>
  (files, task) =>
    rules.flatMap((rule) => rule(files, task));

/** It writes where these attributes say, and without any of them follows another rule. */
const toOr =
  (attributes: string, otherwise: Rule): Rule =>
  (files, task) => {
    const named = to(attributes)(files, task);
    return named.length ? named : otherwise(files, task);
  };

const at =
  (path: string): Rule =>
  (_files, task) => [task.resolve(path)];

const inHome =
  (name: string): Rule =>
  () => [join(homedir(), name)];

const program: Rule = (files) => files.ofProgram();

const unknown: Rule = (files) => [...files.ofProgram(), ...files.given()];

/** Files with this ending appear beside, or below, each of `paths`. */
const ending = (suffix: string, paths: NamedPath[]): Written[] =>
  paths.map((it) => asFile({ prefix: typeof it === "string" ? it : it.prefix, suffix }));

const besideGrammar: Rule = (_files, task) => [dirname(task.path("target") ?? task.resolve("grammar"))];

const classesBesideSources: Rule = (files, task) =>
  ending(".class", [...files.onPath(task, "srcdir"), ...task.all("src").flatMap((it) => files.rootsOf(it))]);

const withoutExtension = (path: NamedPath): NamedPath =>
  typeof path === "string" ? path.slice(0, path.length - extname(path).length) : { prefix: path.prefix };

const checksum: Rule = (files, task) => {
  if (task.has("property") || task.has("verifyproperty")) return [];
  const suffix = task.get("fileext")?.trim() || `.${task.get("algorithm") ?? "MD5"}`;
  return ending(task.doubtOf() ? "" : suffix, sources(files, "file"));
};

/** Mappers whose `to` tells every name that they give. */
const isPlainMapper = (element: TaskElement): boolean =>
  /^(glob|merge)mapper$/.test(element.kind === "mapper" ? `${element.get("type")}mapper` : element.kind) &&
  !element.doubtOf();

/** Where the files of a `<copy>` or a `<move>` land in its `todir`, if that is certain. */
function landing(files: TaskFiles, task: TaskElement): Written[] | undefined {
  const [file, root] = [task.path("file"), task.path("todir")];
  const isGated = task.written.children.some(({ gates }) => gates.length);
  if (root === undefined || unfilledPattern(root + (file ?? "")) || task.doubtOf() || isGated)
    return undefined;
  if (task.children.some(isPlainMapper)) return [];
  const isFlat = task.flag("flatten") || task.all("flattenmapper").length > 0;
  const sets = task.children.filter(({ kind }) => !/^(filterset|filterchain|flattenmapper)$/.test(kind));
  const selections = sets.flatMap((it) => files.selectionOf(it) ?? []);
  if (selections.length < sets.length) return undefined;
  const single = file === undefined ? [] : [join(root, basename(file))];
  return [
    ...(task.kind === "copy" ? single.map(asFile) : single),
    ...selections.map(({ include, exclude }) =>
      isFlat
        ? { root, include: include.map((it) => it.split(/[\\/]/).at(-1) || "*") }
        : { root, include, exclude },
    ),
  ];
}

const copy: Rule = (files, task) => landing(files, task) ?? to("tofile todir")(files, task);

/** What it calls a file may be a folder. The folder of a set goes too, if all in it is moved. */
const move: Rule = (files, task) => [
  ...(landing(files, task) ?? files.named("tofile todir")),
  ...files.named("file"),
  ...editsNested(files, task),
  ...task.children
    .flatMap((it) => files.selectionOf(it)?.root ?? [])
    .flatMap((it) => (it === task.resolve(".") ? [] : asFile(it))),
];

const junitreport: Rule = (files, task) => [
  task.resolve(task.get("tofile") ?? "TESTS-TestSuites.xml", task.path("todir")),
  ...task.all("report").flatMap((it) => (it.has("todir") ? files.named("todir", it) : task.resolve("."))),
];

/** It may leave a backup or a file of rejects beside the one that it patches. */
const patch: Rule = (files, task) => {
  const patched = files.named(task.has("destfile") ? "destfile" : "originalfile");
  return patched.length ? ending("", patched) : toOr("dir", at("."))(files, task);
};

const symlink: Rule = (files, task) =>
  task.children.length ? files.given() : toOr("link", at(basename(task.get("resource") ?? ".")))(files, task);

const tempfile: Rule = (_files, task) => {
  const prefix = (task.path("destdir") ?? task.resolve(".")) + sep + (task.get("prefix") ?? "");
  return task.flag("createfile") ? [{ prefix, suffix: task.get("suffix"), onlyNew: true }] : [];
};

/** The reports go to the basedir, unless an attribute that is taken for an argument says otherwise. */
const testReports: Rule = (_files, task) => [{ prefix: task.resolve("TEST-") }];

/** By the names of the tasks that follow it. */
const RULES: Record<string, Rule> = {
  [`attrib attributenamespacedef augment chgrp chmod chown classloader commandlauncher componentdef defaultexcludes
    diagnostics filter input jarlib-available jarlib-display length loadfile loadresource mail makeurl
    manifestclasspath mimemail mkdir nice projecthelper resourcecount rexec schemavalidate scriptdef setpermissions
    setproxy sleep sound splash taskdef telnet typedef uptodate verifyjar waitfor whichresource xmlvalidate`]:
    nothing,

  // Archives
  "bzip2 gzip xz": to("destfile zipfile"),
  "bunzip2 gunzip unxz": toOr("dest", (files) => sources(files, "src").map(withoutExtension)),
  "ear jar tar war zip": to("destfile file earfile jarfile tarfile warfile zipfile"),
  "unjar untar unwar unzip": to("dest"),
  cab: to("cabfile"),
  jlink: to("outfile"),
  signjar: toOr("signedjar destdir", all(to("jar"), editsNested)),

  // Files
  buildnumber: toOr("file", at("build.number")),
  checksum: toOr("todir", checksum),
  copy,
  "concat cvschangelog cvstagdiff echoproperties jarlib-manifest jmod": to("destfile"),
  "copydir copyfile get native2ascii pathconvert wljspc": to("dest"),
  "copypath link": to("destdir"),
  "deltree replace replaceregexp": edits("dir"),
  delete: (files, task) =>
    task.has("removenotfollowedsymlinks") ? sources(files, "file dir") : edits("dir")(files, task),
  "touch truncate": all(to("file"), editsNested),
  dependset: (files, task) =>
    task.children.flatMap((it) => (it.kind.startsWith("target") ? editsIn(files, it) : [])),
  "echo echoxml manifest propertyfile": to("file output"),
  fixcrlf: toOr("destdir", edits("srcdir")),
  "image imageio": toOr("destdir", (files) => sources(files, "srcdir file")),
  move,
  patch,
  record: to("name"),
  rename: to("src dest"),
  renameext: to("srcdir"),
  "antstructure cvsversion sql sshexec": to("output error erroroutput"),
  "style xslt": to("out destdir"),
  symlink,
  "sync translate": to("todir"),
  tempfile,

  // Compilers and generators
  "antlr javacc jjtree": toOr("outputdirectory", besideGrammar),
  depend: all(toOr("destdir", classesBesideSources), to("cache")),
  javac: all(toOr("destdir", classesBesideSources), to("nativeheaderdir")),
  "javadoc javadoc2": toOr("destdir", program),
  "javah jdepend": to("destdir outputfile"),
  jjdoc: toOr("outputfile", all(besideGrammar, program)),
  jspc: to("destdir webinc webxml"),
  junitreport,
  netrexxc: to("destdir srcdir"),
  rmic: to("destdir base sourcebase"),

  // Programs
  "blgenclient ejbjar exec iplanet-ejbc jarlib-resolve java rpm serverdeploy": program,
  "apply execon": all(program, (files, task) => (task.has("dest") ? [] : files.given())),
  "junit junitlauncher": all(program, testReports),

  // Other machines
  cvspass: toOr("passfile", inHome(".cvspass")),
  ftp: all(to("listing"), (files, task) =>
    /^(get|recv)$/.test(task.get("action") ?? "") ? files.given() : [],
  ),
  genkey: toOr("keystore", inHome(".keystore")),
  scp: (files, task) => files.named(task.get("todir")?.includes("@") ? "" : "todir localtodir localtofile"),
  [`cccheckin cccheckout cclock ccmcheckin ccmcheckintask ccmcheckout ccmkattr ccmkbl ccmkdir ccmkelem ccmklabel
    ccmklbtype ccmreconfigure ccrmtype ccuncheckout ccunlock ccupdate cvs pvcs soscheckin soscheckout sosget soslabel
    vssadd vsscheckin vsscheckout vsscp vsscreate vssget vsshistory vsslabel`]: all(
    toOr("dest viewpath localpath workspace", at(".")),
    to("output error out log"),
  ),
};

/** Ant's tasks that set no property but those that their attributes name, each with what it writes. */
export const ANT_TASKS: ReadonlyMap<string, Rule> = new Map(
  Object.entries(RULES).flatMap(([names, rule]) => names.split(/\s+/).map((name) => [name, rule])),
);

/** What a task may write. One that is not known to be Ant's is taken for a program. */
export function writesOf(task: TaskElement, files: TaskFiles, isAntTask: boolean): Written[] {
  const rule = (isAntTask && ANT_TASKS.get(task.kind)) || unknown;
  return rule === nothing ? [] : [...rule(files, task), ...files.ofNestedElements()];
}
