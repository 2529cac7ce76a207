import { basename, relative } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { SettingSource, SourceContext } from "@propertyhelper/resolve";
import type { ConfigTree } from "./config-tree.js";
import { append } from "./layers.js";
import { filesOf, rootOf, standardCandidates } from "./locations.js";

/** Files that are named one by one all count, and keep their order. This warns where Spring would do otherwise. */
export function checkNamedFiles(
  sources: readonly SettingSource[],
  tree: ConfigTree,
  { cwd, onWarning }: SourceContext,
): void {
  const byRoot = new Map<string, string[]>();
  const isStandard = (file: string): boolean =>
    tree.configNames.some(
      (name) =>
        basename(file).startsWith(name) &&
        /^(-.+)?\.(properties|xml|ya?ml)$/.test(basename(file).slice(name.length)),
    );
  for (const source of sources)
    if ("file" in source && isStandard(source.file)) append(byRoot, rootOf(source.file), source.file);

  for (const [root, named] of byRoot) {
    const warn = (file: string, problem: string): void => {
      const reason = `${problem}; write "-p ${relative(cwd, root) || "."}" to read the folder as Spring does.`;
      onWarning(new PropertyError("PROFILE", reason, { file }));
    };
    const usual = filesOf(standardCandidates(root, tree.configNames), tree.profiles ?? [])
      .map(({ file }) => file)
      .reverse();
    for (const file of named) {
      if (!usual.includes(file))
        warn(file, "This file counts because it is named, but its profile is not active (--profile)");
    }
    for (const file of usual)
      if (!tree.hasLoaded(file))
        warn(file, `Spring would also read ${relative(cwd, file)}, which is not named`);
    const expected = usual.filter((file) => named.includes(file));
    const given = [...new Set(named)].filter((file) => usual.includes(file));
    const at = given.findIndex((file, index) => file !== expected[index]);
    if (at >= 0) {
      const problem = `This file is named first, so it beats ${relative(root, expected[at] ?? "")}, which Spring ranks higher by its profile, folder or ending`;
      warn(given[at] ?? "", problem);
    }
  }
}
