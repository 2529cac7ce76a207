import { readDocuments } from "@propertyhelper/property-files";
import { type Setting, setAllAsync } from "@propertyhelper/resolve";
import type { Configured } from "../configured.js";
import { fail } from "../place.js";
import { statOf } from "../stat.js";
import { collection } from "../types/path.js";

export async function loadproperties(node: Configured): Promise<void> {
  const sources = node.children.filter(({ name }) => name !== "filterchain" && name !== "classpath");
  const file = node.path("srcfile") ?? sources.flatMap((it) => collection(it).list())[0];
  const beyond = node.beyond("srcfile encoding prefix prefixvalues", "file fileset");
  // A filter can change every name and value.
  if (beyond) return node.project.ledger.markAll({ prefix: prefixOf(node), cause: beyond });
  await store(
    node,
    await readSettings(node, file ?? node.need("srcfile"), true),
    node.flag("prefixvalues", true),
  );
}

/** An attribute as a prefix, which ends in a dot. */
export function prefixOf(node: Configured, attribute = "prefix"): string {
  return node.get(attribute)?.replace(/\.?$/, ".") ?? "";
}

/** A file's entries. If the file itself is uncertain, so is any name that it could hold. */
export async function readSettings(node: Configured, file: string, isRequired: boolean): Promise<Setting[]> {
  const { build, ledger } = node.project;
  const cause = [...node.doubts.values()][0] ?? build.written.changed(file, false);
  if (cause) ledger.markAll({ prefix: node.doubts.has("prefix") ? "" : prefixOf(node), cause });
  build.suspect(cause);
  if (!statOf(file)) return isRequired ? fail(node, `cannot find ${file}`) : [];
  const format = !isRequired && file.endsWith(".xml") ? "xml" : "properties";
  const { documents } = await readDocuments(file, {
    format,
    limits: build.limits,
    onWarning: build.options.onWarning,
    encoding: node.get("encoding") ?? build.options.encoding,
  });
  // Ant knows no profiles, so every document counts.
  const entries = documents.flatMap((document) => document.entries);
  build.budget.step(node, 1 + entries.length / 1024);
  return entries.map((entry) => ({ ...entry, file }));
}

/** Resolves settings together and sets them. With `quiet`, an unset reference in them is not reported. */
export async function store(
  node: Configured,
  settings: Setting[],
  prefixValues: boolean,
  quiet = false,
): Promise<void> {
  const { project } = node;
  const prefix = prefixOf(node);
  project.ledger.isLoading = true;
  try {
    await setAllAsync(project.helper, settings, {
      prefix,
      prefixValues,
      onUnset: quiet ? "keep" : "throw",
      onError: (error, { name, file, line }) =>
        project.noteUnset(error.with({ file, line, column: undefined }), prefix + name),
    });
  } finally {
    project.ledger.isLoading = false;
  }
}
