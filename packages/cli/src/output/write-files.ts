import fs from "node:fs";
import { constants } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import type { Ending } from "../call/arguments.js";
import { print } from "../terminal.js";

/** A file to write. */
export interface Output {
  path: string;
  /** Its bytes. A piece may be overwritten by the next. */
  pieces: Iterable<Uint8Array>;
  /** The file whose mode it takes if it is new. */
  model?: string;
}

/** What would end the process while a draft, with all its secrets, lies beside its file. */
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Writes every file beside its place first, and only then moves them in, so that a failure or Ctrl-C changes none. */
export async function writeFiles(outputs: Output[]): Promise<Ending> {
  const drafts: string[] = [];
  let signal: NodeJS.Signals | undefined;
  const hold = (it: NodeJS.Signals): void => {
    signal = it;
  };
  function addDraft(path: string): void {
    if (drafts.push(path) === 1) for (const it of ENDING_SIGNALS) process.on(it, hold);
  }
  try {
    const commits = outputs.map((it) => [it.path, naming(it.path, () => stage(it, addDraft))] as const);
    // Node hears of a signal when it polls, which it has surely done between two turns of its loop.
    for (const _turn of drafts.length ? [1, 2] : []) await new Promise(setImmediate);
    if (signal) return { status: 128 + constants.signals[signal], signal };
    for (const [path, commit] of commits) naming(path, commit);
    return { status: 0 };
  } finally {
    for (const path of drafts) fs.rmSync(path, { force: true });
    for (const it of ENDING_SIGNALS) process.off(it, hold);
  }
}

/** Prepares a file, and gives the step that puts it in place. */
function stage({ path, pieces, model }: Output, addDraft: (path: string) => void): () => void {
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined) return () => writeAll(descriptor, pieces);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error("it is a folder");
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) return () => withFile(fs.openSync(path, "a"), (file) => writeAll(file, pieces));

  const target = followLinks(path);
  const overwrite = (): void => withFile(fs.openSync(target, "w"), (file) => writeAll(file, pieces));
  const draft = join(
    dirname(target),
    `.${basename(target).slice(0, 64)}.${Math.random().toString(36).slice(2)}`,
  );
  const mode = old ? 0o600 : model ? (fs.statSync(model).mode & 0o777) | 0o200 : 0o666;
  fs.mkdirSync(dirname(target), { recursive: true });
  if (old && !isWritable(dirname(target))) {
    fs.accessSync(target, fs.constants.W_OK);
    return overwrite;
  }
  addDraft(draft);
  withFile(fs.openSync(draft, "wx", mode), (file) => {
    writeAll(file, pieces);
    if (old) keepOwnerAndMode(file, old);
    fs.fsyncSync(file);
  });
  return () => {
    try {
      fs.renameSync(draft, target);
    } catch (error) {
      // A file that is mounted by itself, as into a container, cannot be replaced but only written.
      if (!old || !["EBUSY", "EXDEV"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      overwrite();
    }
  };
}

/** The descriptor that a path such as /dev/stdout stands for. If that is a socket, the path cannot be opened. */
function descriptorOf(path: string): number | undefined {
  const [, stream, number] =
    /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(resolve(path)) ?? [];
  return stream ? (stream === "out" ? 1 : 2) : number === undefined ? undefined : Number(number);
}

function writeAll(descriptor: number, pieces: Iterable<Uint8Array>): void {
  for (const piece of pieces) {
    if (descriptor === 1) print(piece);
    else fs.writeFileSync(descriptor, piece);
  }
}

function withFile(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function isWritable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function keepOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of a group may give a file to it.
  }
  fs.fchmodSync(descriptor, mode);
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
    throw new PropertyError("IO", `This file cannot be written (${reason}).`, { file, cause });
  }
}
