import { builtIn } from "./built-in.js";

/** The patterns that a fileset leaves out unless it is told otherwise. */
export const DEFAULT_EXCLUDES = [
  ..."*~ #*# .#* %*% ._* .DS_Store vssver.scc .cvsignore .gitattributes .gitignore .gitmodules".split(" "),
  ...".hgignore .hgsub .hgsubstate .hgtags .bzrignore".split(" "),
  ..."CVS SCCS .svn .git .hg .bzr".split(" ").flatMap((folder) => [folder, `${folder}/**`]),
].map((name) => `**/${name}`);

export const defaultexcludes = builtIn("defaultexcludes", (element, context) => {
  const { disk } = context;
  const patterns = new Set(element.flag("default") ? DEFAULT_EXCLUDES : disk.defaultExcludes);
  if (element.get("add")) patterns.add(element.need("add"));
  patterns.delete(element.get("remove") ?? "");
  disk.defaultExcludes = [...patterns];
});
