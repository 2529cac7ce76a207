import { dirname } from "node:path";
import type { Configured } from "../configured.js";
import { loadFile, readRoot } from "../load.js";
import { fail } from "../place.js";
import { statOf } from "../stat.js";
import { collection } from "../types/path.js";

/** `<import>` and `<include>`. */
export async function importFile(node: Configured): Promise<void> {
  const { project } = node;
  const { build, ledger } = project;
  if (project.target) fail(node, `<${node.name}> is allowed only at the top level`);
  const files = node.children.flatMap((it) => collection(it).list());
  if (node.values.has("file") || !node.children.length)
    files.push(project.resolve(node.need("file"), dirname(node.file)));
  const isGuess = node.doubts.size > 0 || (node.children.length > 0 && build.doubt);
  const cause =
    (isGuess ? build.doubt : undefined) ??
    files.map((file) => build.written.changed(file, false)).find(Boolean);
  if (cause) ledger.markAll({ prefix: "", cause });
  build.suspect(cause);

  for (const file of files) {
    if (!statOf(file)) {
      if (!node.flag("optional")) fail(node, `cannot find ${file}`);
    } else if (node.name === "include" || !project.imported.has(file)) {
      await build.descend("imports", node, () => load(node, file));
    }
  }
}

async function load(node: Configured, file: string): Promise<void> {
  const { project } = node;
  const outer = project.naming;
  const separator = node.get("prefixseparator") ?? ".";
  const own = node.get("as") || undefined;
  if (node.name === "include") {
    const name = own ?? (await readRoot(file, project)).attributes.get("name");
    project.naming = {
      mode: "include",
      separator,
      prefix: name && outer.prefix ? outer.prefix + outer.separator + name : name,
    };
  } else project.naming = { mode: "import", separator, prefix: own ?? outer.prefix };
  try {
    await loadFile(file, project);
  } finally {
    project.naming = outer;
  }
}
