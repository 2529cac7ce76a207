import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import type { Ending } from "../call/arguments.js";
import { report } from "../terminal.js";
import { relaySignals } from "./signals.js";

/** Runs a program without a shell, on this process's standard streams, and tells how it ended. */
export async function runProgram(program: string, args: string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  // Windows starts a .cmd file only through cmd.exe, which has its own rules for quotes.
  const start = process.platform === "win32" ? (await import("cross-spawn")).default : spawn;
  let child: ChildProcess | undefined;
  const stopRelaying = relaySignals(() => child);
  try {
    return await new Promise<Ending>((resolve, reject) => {
      child = start(program, args, { env, stdio: "inherit" });
      child.on("error", reject);
      child.on("exit", (status, signal) =>
        resolve(signal ? { status: 128 + constants.signals[signal], signal } : { status: status ?? 1 }),
      );
    });
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    report("error", whyNotStarted(program, failure, env));
    return { status: failure.code === "ENOENT" ? 127 : 126 };
  } finally {
    stopRelaying();
  }
}

function whyNotStarted(
  program: string,
  { code, message }: NodeJS.ErrnoException,
  env: NodeJS.ProcessEnv,
): string {
  // What looks like a line for a shell may hold a secret, so only its start is repeated.
  const [, variable, firstWord] = /^(?:(\w+)=|([^\s/\\]+)\s)/.exec(program) ?? [];
  if (code === "ENOENT" && variable)
    return `There is no such program, as no shell reads "${variable}=...". Write -D${variable}=VALUE before the --.`;
  if (code === "ENOENT" && firstWord)
    return `There is no such program, as no shell splits "${firstWord} ...". Leave out the quotes, or write sh -c '...'.`;
  if (code === "ENOENT" && env.PATH && env.PATH !== process.env.PATH)
    return `There is no such program as "${program}" on the PATH that the properties set. Give its full path.`;
  if (code === "ENOENT") return `There is no such program as "${program}". Check its name and the PATH.`;
  if (code === "EACCES")
    return `There is no permission to run "${program}". Make it executable, or name its interpreter first.`;
  if (code === "E2BIG")
    return `The environment is too large to start "${program}". Pass large values in files.`;
  return `The program "${program}" cannot be started: ${message}.`;
}
