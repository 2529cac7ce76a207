import type { Ending } from "./arguments.js";
import { report } from "./terminal.js";

const PASSED_ON: NodeJS.Signals[] =
  process.platform === "win32"
    ? ["SIGINT", "SIGBREAK", "SIGHUP"]
    : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGWINCH", "SIGALRM"];

/** Runs a program without a shell, on this process's standard streams, and tells how it ended. */
export async function runProgram(program: string, args: string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  const [{ spawn }, { constants }] = await Promise.all([import("node:child_process"), import("node:os")]);
  let passOn = (_signal: NodeJS.Signals): void => {};
  const listener = (signal: NodeJS.Signals): void => passOn(signal);
  for (const signal of PASSED_ON) process.on(signal, listener);
  try {
    return await new Promise<Ending>((resolve, reject) => {
      const child = spawn(program, args, { env, stdio: "inherit" });
      passOn = (signal) => child.kill(signal);
      child.on("error", reject);
      child.on("exit", (status, signal) =>
        resolve(signal ? { status: 128 + constants.signals[signal], signal } : { status: status ?? 1 }),
      );
    });
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const reasons: Record<string, string> = {
      ENOENT: "no such program",
      EACCES: "no permission to run it",
      E2BIG: "the environment is too large",
    };
    report("error", `cannot run "${program}": ${reasons[code] ?? message}`);
    return { status: code === "ENOENT" ? 127 : 126 };
  } finally {
    for (const signal of PASSED_ON) process.off(signal, listener);
  }
}
