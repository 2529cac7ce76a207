import type { SetKind } from "@propertyhelper/core";
import { resolveAllAsync } from "@propertyhelper/resolve";
import { configure, isEnabled } from "./configure.js";
import type { Configured } from "./configured.js";
import { isUserKind } from "./ledger.js";
import { loadProject } from "./load.js";
import { fail, type Uncertainty, uncertainty } from "./place.js";
import { Project } from "./project.js";
import { statOf } from "./stat.js";
import { order, runTargets } from "./targets.js";
import { prefixOf, readSettings } from "./tasks/loadproperties.js";
import { propertyValue } from "./tasks/property.js";
import type { Element } from "./xml/element.js";

/** What sets `antcall`, `ant` and `subant` apart. */
export interface Child {
  file: string;
  /** The basedir that the caller asks for. */
  dir?: string;
  inheritAll: boolean;
  /** The child keeps the basedir that it would have if run alone. */
  isNative?: boolean;
}

const SETTERS = {
  new: "setNewProperty",
  overwrite: "setProperty",
  user: "setUserProperty",
  inherited: "setInheritedProperty",
} as const;

/** Runs a child build. Nothing flows back, so a phantom has no reason to. */
export async function runChild(node: Configured, parameters: Element[], options: Child): Promise<void> {
  const parent = node.project;
  const { build } = parent;
  const { file } = options;
  if (build.phantom) return;
  build.suspect(build.written.changed(file, false));
  if (!statOf(file)?.isFile()) fail(node, `cannot find the build file ${file}`);
  if (file === parent.file && !parent.target)
    fail(node, `<${node.name}> cannot call its own build file from the top level`);
  build.budget.step(node, 8 + parent.ledger.globals.size / 16);

  await build.descend("child builds", node, async () => {
    const child = new Project(build, file, parent.baseDelegates);
    await inheritProperties(node, parameters, child, options);
    const place = await loadProject(child);
    await inheritReferences(node, child);

    const named = [node.get("target") ?? [], node.all("target").map((it) => it.need("name"))]
      .flat()
      .filter(Boolean);
    const targets = named.length ? named : [child.defaultTarget ?? []].flat();
    const caller = file === parent.file ? parent.target?.name : undefined;
    if (order(targets, child, named.length ? node : place).some(({ name }) => name === caller)) {
      fail(node, `<${node.name}> would run its own target "${caller}" again without end`, "CIRCULAR");
    }
    await runTargets(targets, child, node, true);
  });
}

/** In Ant's order: user properties, the others, the parameters, and last what the parent itself inherited. */
async function inheritProperties(
  node: Configured,
  parameters: Element[],
  child: Project,
  { dir, inheritAll, isNative }: Child,
): Promise<void> {
  const { build, ledger, basedir } = node.project;
  const isUser = (name: string): boolean => isUserKind(child.ledger.globals.get(name)?.setting?.kind);

  function copy(from: SetKind[], as: SetKind, skips: (name: string) => boolean): void {
    const outer = build.doubt;
    for (const [name, { setting, doubt }] of ledger.globals) {
      if (!setting || !from.includes(setting.kind) || skips(name)) continue;
      build.doubt = doubt;
      child.helper[SETTERS[as]](name, setting.value);
    }
    build.doubt = outer;
  }

  const isOwn = (name: string): boolean => name === "basedir" || name === "ant.file";
  if (isNative) copy(["user", "inherited"], "user", isOwn);
  else copy(["user"], "user", () => false);
  if (inheritAll) copy(["new"], "new", isOwn);
  if (inheritAll) copy(["overwrite"], "overwrite", isOwn);
  if (!isNative && dir) child.helper.setInheritedProperty("basedir", dir);
  else if (!isNative && inheritAll) child.helper.setProperty("basedir", basedir);

  for (const [name, value, doubt] of await parameterValues(node.project, parameters, child)) {
    if (!isUser(name)) await build.under(doubt, true, () => child.helper.setInheritedProperty(name, value));
  }
  copy(["inherited"], "inherited", isNative ? isOwn : isUser);

  for (const [name, { setting, doubt }] of inheritAll ? ledger.globals : [])
    if (doubt && !setting) child.ledger.mark(name, doubt);
  for (const wildcard of inheritAll ? ledger.wildcards : []) child.ledger.markAll(wildcard);
  for (const set of node.all("propertyset"))
    child.ledger.markAll({ prefix: "", cause: uncertainty(set, "is not evaluated") });
}

/** The parameters, best first: of two with one name the later counts. */
async function parameterValues(
  parent: Project,
  parameters: Element[],
  child: Project,
): Promise<[string, unknown, Uncertainty?][]> {
  const lists: [string, unknown, Uncertainty?][][] = [];
  for (const element of parameters) {
    const [entries, doubt] = await parent.build.apart(async (): Promise<[string, unknown][]> => {
      if (!(await isEnabled(element, parent))) return [];
      const node = await configure(element, parent);
      const file = node.path("file");
      if (node.values.has("name")) return [[node.need("name"), propertyValue(node)]];
      if (!file) parent.build.suspect(uncertainty(node, "is not evaluated"));
      const settings = file ? await readSettings(node, file, false) : [];
      const prefix = prefixOf(node);
      const values = await resolveAllAsync(child.helper, new Map(settings.map((it) => [it.name, it.value])), {
        prefix,
      });
      return Array.from(values, ([name, value]) => [prefix + name, value]);
    });
    if (doubt && !entries.length) child.ledger.markAll({ prefix: "", cause: doubt });
    lists.unshift(entries.map(([name, value]) => [name, value, doubt]));
  }
  return lists.flat();
}

/** A listed reference replaces the child's own; with `inheritRefs` the others fill the gaps. */
async function inheritReferences(node: Configured, child: Project): Promise<void> {
  const { helper, references, build } = node.project;
  const listed = node
    .all("reference")
    .map((it) => [it.need("refid"), it.get("torefid") ?? it.need("refid")] as const);
  const rest = [...(node.flag("inheritrefs") ? references.keys() : [])].filter(
    (id) => !child.references.has(id) && !listed.some(([from]) => from === id),
  );
  for (const [from, to] of [...rest.map((id) => [id, id] as const), ...listed]) {
    await build.apart(() => {
      const value = helper.getReference(from);
      if (value !== undefined || build.doubt) child.helper.addReference(to, value);
    });
  }
}
