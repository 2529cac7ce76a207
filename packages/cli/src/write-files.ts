import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";

/** A file to write. */
export interface Output {
  path: string;
  bytes: Uint8Array;
  /** The file whose mode it takes if it is new. */
  model?: string;
}

/** Writes every file beside its place first, and only then moves them in, so that a failure changes none. */
export function writeFiles(outputs: Output[]): void {
  const temporary: string[] = [];
  try {
    const commits = outputs.map(
      (output) => [output.path, naming(output.path, () => stage(output, temporary))] as const,
    );
    for (const [path, commit] of commits) naming(path, commit);
  } finally {
    for (const path of temporary) fs.rmSync(path, { force: true });
  }
}

function stage({ path, bytes, model }: Output, temporary: string[]): () => void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error("it is a folder");
  // A device, a pipe or a descriptor's file must not be replaced.
  const isDescriptor = /^\/(dev\/(std\w+|fd\/\d+)|proc\/.*)$/.test(resolve(path));
  if (isDescriptor || (old && !old.isFile())) return () => fs.appendFileSync(path, bytes);

  const target = followLinks(path);
  const draft = join(
    dirname(target),
    `.${basename(target).slice(0, 64)}.${Math.random().toString(36).slice(2)}`,
  );
  fs.mkdirSync(dirname(target), { recursive: true });
  const descriptor = fs.openSync(
    draft,
    "wx",
    old ? 0o600 : model ? (fs.statSync(model).mode & 0o777) | 0o200 : 0o666,
  );
  temporary.push(draft);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (old && process.getuid?.() === 0) fs.fchownSync(descriptor, old.uid, old.gid);
    if (old) fs.fchmodSync(descriptor, old.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return () => fs.renameSync(draft, target);
}

/** Where a path leads, also if nothing is there yet. */
function followLinks(path: string): string {
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

function naming<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^E\w+: |, \w+ '.*/g, "");
    throw new PropertyError("IO", `cannot write it: ${reason}`, { file, cause });
  }
}
