import { basename, dirname, join } from "node:path";
import type { Configured } from "../configured.js";
import { fail, type Uncertainty, uncertainty } from "../place.js";
import { statOf } from "../stat.js";
import type { Collection } from "./collection.js";
import { PATTERN_ATTRIBUTES, PATTERN_ELEMENTS, type PatternSet, patternSet } from "./patternset.js";
import { scan } from "./scan.js";

const DEFAULT_EXCLUDES = [
  ..."*~ #*# .#* %*% ._* .DS_Store vssver.scc .cvsignore .gitattributes .gitignore .gitmodules".split(" "),
  ...".hgignore .hgsub .hgsubstate .hgtags .bzrignore CVS/ SCCS/ .svn/ .git/ .hg/ .bzr/".split(" "),
].map((name) => `**/${name}`);

const ATTRIBUTES = `dir file defaultexcludes casesensitive followsymlinks erroronmissingdir ${PATTERN_ATTRIBUTES}`;

/** A `<fileset>` or a `<dirset>`. */
export function fileSet(node: Configured): Collection {
  const { build } = node.project;
  const patterns = patternSet(node);
  const file = node.path("file");
  const root = (): string => (file ? dirname(file) : node.project.resolve(node.need("dir")));

  /** As in Ant, the patterns are fixed by the first scan. */
  let fixed: ReturnType<PatternSet["patterns"]> | undefined;
  let patternDoubt: Uncertainty | undefined;

  function names(): string[] {
    if (!fixed) {
      fixed = patterns.patterns();
      patternDoubt = build.doubt;
    }
    const { include, exclude } = fixed;
    build.suspect(patternDoubt);
    const excludesDefaults = node.flag("defaultexcludes", true);
    node.accept(ATTRIBUTES, PATTERN_ELEMENTS);
    build.suspect(
      build.written.changed(file ?? root(), true) ?? (excludesDefaults ? build.excludesDoubt : undefined),
    );
    if (include.some((it) => /(^|[\\/])\.\.?([\\/]|$)/.test(it)))
      build.suspect(uncertainty(node, "has a pattern with . or .. in it"));
    if (!statOf(root())?.isDirectory()) {
      return node.flag("erroronmissingdir", true) ? fail(node, `the folder ${root()} does not exist`) : [];
    }
    return scan(root(), {
      include: file ? [basename(file), ...include] : include,
      exclude: excludesDefaults ? [...exclude, ...DEFAULT_EXCLUDES] : exclude,
      caseSensitive: node.flag("casesensitive", true),
      followLinks: node.flag("followsymlinks", true),
      wantsFolders: node.name === "dirset",
      onLoop: () => build.suspect(uncertainty(node, "holds a loop of links")),
    });
  }

  return { list: () => names().map((name) => join(root(), name)), toString: () => names().join(";") };
}
