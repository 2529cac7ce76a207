import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { formatOfName, readText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { Workspace } from "../workspace/workspace.js";
import type { Finding } from "./findings.js";
import { showPath } from "./wording.js";

// Where the user names no file, a tool may read one by itself that the command does not.

/** The strongest file in a folder that the syntax's tool reads by itself, if the command has read none. */
function unreadFileIn(
  folder: string,
  { syntax, namesFiles, settings, configPath }: Workspace,
): string | undefined {
  if (namesFiles || syntax.defaultFiles || settings.some(({ file }) => file && file !== configPath))
    return undefined;
  const names = syntax.filesIn?.(folder, process.env) ?? [".env"];
  return names.map((name) => resolve(folder, name)).find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** In words to append to a message, how to read the file in the current folder, if there is one that is not read. */
export function unreadFileAdvice(workspace: Workspace): string | undefined {
  const file = unreadFileIn(process.cwd(), workspace);
  const flag = workspace.syntax.filesIn ? '"-p ."' : "-p .env or --syntax dotenv";
  return file && `the ${showPath(file)} file here is not read unless you add ${flag}`;
}

/** A finding for each unread file, here or beside a template, which sets a name that the templates found unset. */
export async function unreadFiles(templates: readonly string[], workspace: Workspace): Promise<Finding[]> {
  const { syntax, collector } = workspace;
  const unset = new Set(
    [...collector.usage.asked].flatMap(([name, value]) => (value === undefined ? name : [])),
  );
  if (!unset.size || !syntax.filesIn || !syntax.parse) return [];
  const findings: Finding[] = [];
  for (const folder of new Set([process.cwd(), ...templates.map((it) => dirname(resolve(it)))])) {
    const file = unreadFileIn(folder, workspace);
    const entry = file && (await entriesOf(file, workspace)).find(({ name }) => unset.has(name));
    if (!entry) continue;
    const reason = `This file sets ${entry.name}, but is not read unless you add "-p ${showPath(folder)}".`;
    findings.push({ level: "hint", error: { code: "IO", reason, file, line: entry.line } });
  }
  return findings;
}

/** What is wrong with a file that nobody named is no concern of the command. */
async function entriesOf(path: string, { syntax, helper }: Workspace): Promise<readonly Setting[]> {
  try {
    const { text } = await readText(path, { limits: helper.limits });
    const format = syntax.defaultFormat ?? formatOfName(basename(path)) ?? "properties";
    return syntax.parse?.({ path, format, text }, () => {}) ?? [];
  } catch (error) {
    if (error instanceof PropertyError) return [];
    throw error;
  }
}
