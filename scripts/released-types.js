// Checks that a program typed against the released declarations still compiles against today's.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { root } from "./packages.js";

/** The declarations of each release. */
const RELEASES = ["api", "ca962ca/api", "0c46bed/api"].map((path) => join(root, "tests/released", path));

/** These are one thing in both worlds, as a program gets them from the package and never writes its own. */
const NOMINAL = [
  "PropertyHelper",
  "PropertyError",
  "SourceText",
  "UNSET",
  "Lazy",
  "Environment",
  "Secrets",
  "SecretTracker",
];

/** The types that a program only receives. Any other it may also write itself. */
const RECEIVED =
  /^(Template|Evaluation|LoadedConfig|PreparedConfig|BuildResult|TaskContext|TaskElement|ParseNextProperty|Explainer|SourceContext|LocalProperties)$/;

/** The types that a program only writes, and that may therefore accept more. */
const WRITTEN = /^(Delegate|DelegateList|DelegateEntry|SyntaxEntry|Config|\w+Options)$/;

function checksFor(name, declarations) {
  const source = ts.createSourceFile("old.d.ts", declarations, ts.ScriptTarget.Latest, true);
  const exported = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap((it) => it.exportClause?.elements ?? []);
  const lines = exported.flatMap(({ name: { text: id }, isTypeOnly, parent }) => {
    if (id === "UNSET") return [];
    if (NOMINAL.includes(id)) {
      const type = id === "Lazy" ? "Lazy<string>" : id;
      return `fits<Members<Old.Released${type}>>(make<Now.${type}>());`;
    }
    if (!isTypeOnly && !parent.parent.isTypeOnly) return `fits<typeof Old.${id}>(Now.${id});`;
    return [
      RECEIVED.test(id) ? [] : `fits<Now.${id}>(make<Old.${id}>());`,
      WRITTEN.test(id) ? [] : `fits<Old.${id}>(make<Now.${id}>());`,
    ].flat();
  });
  return [
    `import * as Old from "./old-${name}"; import * as Now from "@propertyhelper/${name}";`,
    "declare function make<T>(): T; declare function fits<T>(value: T): void;",
    "type Members<T> = { [Key in keyof T]: T[Key] };",
    ...lines,
  ].join("\n");
}

/** The released declarations, with each class renamed and today's in its place. */
function withTodaysClasses(name, declarations) {
  const nominal = NOMINAL.filter((id) => new RegExp(`declare (class|const) ${id}\\b`).test(declarations));
  const renamed = declarations
    .replace(/declare class (\w+)/g, "export declare class Released$1")
    .replace(/declare const UNSET.*|#private;|protected .*/g, "");
  return `import { ${nominal} } from "@propertyhelper/${name}";\n${renamed}`;
}

/** What no longer compiles, as messages. */
export function releasedTypeErrors() {
  const files = new Map();
  for (const released of RELEASES) {
    for (const name of readdirSync(released).map((file) => basename(file, ".txt"))) {
      const declarations = readFileSync(join(released, `${name}.txt`), "utf8");
      files.set(join(released, `old-${name}.d.ts`), withTodaysClasses(name, declarations));
      files.set(join(released, `check-${name}.ts`), checksFor(name, declarations));
    }
  }
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
    paths: { "@propertyhelper/*": [join(root, "packages/*/dist/index.d.ts")] },
  };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  host.fileExists = (path) => files.has(path) || fileExists(path);
  const program = ts.createProgram([...files.keys()], options, host);
  const errors = [...files.keys()].flatMap((path) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(path)),
  );
  return errors.map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${basename(file?.fileName ?? "")}: ${line}\n  ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}
