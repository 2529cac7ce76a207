import { type Stats, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { PropertyFormat } from "@propertyhelper/property-files";
import type { SettingSource, SourceContext, Syntax, Variables } from "@propertyhelper/resolve";

/** What a path names. One that cannot be looked at passes for a file, whose reader says what is wrong. */
export function sourceAt(path: string, format?: PropertyFormat): SettingSource {
  return statOf(path)?.isDirectory() ? { folder: path } : { file: path, format };
}

/** The sources, with the files that the syntax finds in place of each folder. */
export function withoutFolders(
  sources: readonly SettingSource[],
  syntax: Syntax,
  { onWarning }: SourceContext,
  variables: Variables,
): Exclude<SettingSource, { folder: string }>[] {
  const filesIn = (folder: string): string[] =>
    (syntax.filesIn?.(folder, variables) ?? []).map((name) => resolve(folder, name));
  const named = sources.flatMap((source) => ("file" in source ? source.file : []));
  for (const folder of syntax.filesIn && named.length > 1 ? new Set(named.map(dirname)) : []) {
    const usual = filesIn(folder).filter((file) => named.includes(file));
    const given = [...new Set(named)].filter((file) => usual.includes(file));
    const at = given.findIndex((file, index) => file !== usual[index]);
    if (at < 0) continue;
    const reason = `This file is named first, so it beats ${basename(usual[at] ?? "")}, which ${syntax.name} ranks higher; swap the two, or name their folder.`;
    onWarning(new PropertyError("ORDER", reason, { file: given[at] }));
  }

  return sources.flatMap((source) => {
    if (!("folder" in source)) return source;
    if (!syntax.filesIn) {
      const reason =
        "This is a folder, not a file; name a file, or a syntax that reads folders, such as dotenv, compose or spring.";
      throw new PropertyError("IO", reason, { file: source.folder });
    }
    const files = filesIn(source.folder).filter((file) => statOf(file)?.isDirectory() === false);
    const reason = `This folder holds no file that ${syntax.name} reads; name another folder, or a file.`;
    if (!files.length) onWarning(new PropertyError("IO", reason, { file: source.folder }));
    return files.map((file): { file: string; format?: PropertyFormat } => ({
      file,
      format: syntax.defaultFormat,
    }));
  });
}

/** What the file system says of a path, unless it cannot be looked at. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
