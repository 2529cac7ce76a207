// Records each package's public declarations under api/. With the argument "check" it only compares.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { packages, root } from "./packages.js";
import { releasedTypeErrors } from "./released-types.js";

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

for (const { name, folder } of packages) {
  const declarations = readFileSync(join(folder, "dist/index.d.ts"), "utf8");
  const api = printer.printFile(ts.createSourceFile("index.d.ts", declarations, ts.ScriptTarget.Latest));
  const record = join(root, "api", `${name}.txt`);
  if (!process.argv.includes("check")) writeFileSync(record, api);
  else if (!existsSync(record) || readFileSync(record, "utf8") !== api) {
    console.error(
      `The public API of ${name} differs from api/${name}.txt. If that is meant, run "npm run api".`,
    );
    process.exitCode = 1;
  }
}

for (const error of releasedTypeErrors()) {
  console.error(`A released type no longer compiles. ${error}`);
  process.exitCode = 1;
}
