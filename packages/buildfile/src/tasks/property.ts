import { relative, resolve } from "node:path";
import type { Configured } from "../configured.js";
import { fail, uncertainty } from "../place.js";
import { referenced } from "../types/collection.js";
import { prefixOf, readSettings, store } from "./loadproperties.js";

const SOURCES = ["file", "environment", "url", "resource", "runtime"];

export async function property(node: Configured): Promise<void> {
  const { build, ledger } = node.project;
  node.accept(
    `name value location relative basedir refid prefix prefixvalues classpath classpathref ${SOURCES.join(" ")}`,
    "classpath",
  );
  if (node.values.has("name")) node.assign("name", propertyValue(node));
  else if (!SOURCES.some((it) => node.values.has(it)))
    fail(node, `<property> needs one of name, ${SOURCES.join(", ")}`);

  const file = node.path("file");
  if (file) await store(node, await readSettings(node, file, false), node.flag("prefixvalues"));
  if (node.values.has("environment")) {
    const prefix = prefixOf(node, "environment");
    const variables = Object.entries(build.env).filter(([, value]) => value !== undefined);
    await store(
      node,
      variables.map(([name, value]) => ({ ...node.origin(), name: prefix + name, value })),
      false,
      true,
    );
  }
  for (const source of ["url", "resource", "runtime"].filter((it) => node.values.has(it))) {
    const cause = uncertainty(node, `has the attribute ${source}, which is not evaluated`);
    ledger.markAll({ prefix: prefixOf(node, source === "runtime" ? source : "prefix"), cause });
  }
}

/** The value of a `<property>` or `<param>` that has a name. */
export function propertyValue(node: Configured): unknown {
  const location = node.path("location");
  if (node.values.has("value") && node.text.trim())
    fail(node, `<${node.name}> cannot have both a value and text`);
  const value = location ?? node.values.get("value") ?? (node.element.text ? node.text : undefined);
  if (value === undefined) {
    return node.values.has("refid")
      ? String(referenced(node))
      : fail(node, `<${node.name}> needs a value, location or refid`);
  }
  return node.flag("relative")
    ? relative(node.path("basedir") ?? node.project.basedir, resolve(String(value)))
    : value;
}
