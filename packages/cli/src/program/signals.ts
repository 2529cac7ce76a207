import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** What a terminal sends to every process of a job: at Ctrl-C, at Ctrl-\, and when it closes. */
const FROM_TERMINAL: NodeJS.Signals[] = ["SIGINT", "SIGQUIT", "SIGHUP"];
const OTHERS: NodeJS.Signals[] = ["SIGTERM", "SIGUSR1", "SIGUSR2", "SIGWINCH", "SIGALRM"];

/** A console on Windows tells all its processes of these, and `kill` there would end the program by force. */
const FROM_CONSOLE: NodeJS.Signals[] = ["SIGINT", "SIGBREAK", "SIGHUP"];

/** A parent such as `npm start` passes the same Ctrl-C on to us, within this time. */
const ECHO_MS = 100;

/** Keeps this process alive through signals, and has each reach the program once. Gives what ends that. */
export function relaySignals(program: () => ChildProcess | undefined): () => void {
  const isWindows = process.platform === "win32";
  const signals = isWindows ? FROM_CONSOLE : [...FROM_TERMINAL, ...OTHERS];
  const witness = !isWindows && hasTerminal() ? groupWitness() : undefined;

  async function relay(signal: NodeJS.Signals): Promise<void> {
    const child = program();
    if (isWindows || !child) return;
    const mayHaveIt = FROM_TERMINAL.includes(signal) && !hasOwnGroup(child);
    if (!(mayHaveIt && (await witness?.saw(signal)))) child.kill(signal);
  }

  for (const signal of signals) process.on(signal, relay);
  return () => {
    for (const signal of signals) process.off(signal, relay);
    witness?.dismiss();
  };
}

/**
 * Node does not say who sent a signal. So an idle `cat` stands in our process group: it dies of a signal to the whole
 * group, and outlives one that `kill` or `docker stop` sent to us alone.
 */
function groupWitness(): { saw(signal: NodeJS.Signals): Promise<boolean>; dismiss(): void } {
  let isDismissed = false;
  let current = start();

  function start(): { cat: ChildProcess; cause: Promise<NodeJS.Signals | null | "unknown"> } {
    const cat = spawn("cat", { cwd: "/", stdio: ["pipe", "ignore", "ignore"] });
    return {
      cat,
      cause: new Promise((resolve) => {
        cat.on("exit", (_status, signal) => resolve(signal)).on("error", () => resolve("unknown"));
      }),
    };
  }

  return {
    async saw(signal) {
      const asked = current;
      await sleep(ECHO_MS, undefined, { ref: false });
      if (current === asked && !isDismissed) current = start();
      asked.cat.stdin?.destroy();
      // With no `cat` to ask, the terminal is by far the likeliest sender.
      return [signal, "unknown"].includes((await asked.cause) ?? "");
    },
    dismiss() {
      isDismissed = true;
      current.cat.stdin?.destroy();
    },
  };
}

function hasTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}

/** Whether a program has left our process group, as `timeout` does. Only Linux tells. */
function hasOwnGroup({ pid }: ChildProcess): boolean {
  const groupOf = (id = process.pid): string | undefined =>
    readFileSync(`/proc/${id}/stat`, "utf8").split(") ").at(-1)?.split(" ")[2];
  try {
    return groupOf(pid) !== groupOf();
  } catch {
    return false;
  }
}
