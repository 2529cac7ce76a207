import { PropertyError } from "@propertyhelper/core";
import { Secrets } from "@propertyhelper/secrets";
import { flushed, report, reserveOutput } from "../terminal.js";

/**
 * Keeps configs and plugins from deciding what the process prints as its result, and how and when it ends.
 * It gives the function to call when the command is done.
 */
export function guardProcess(): () => void {
  const exit = process.exit.bind(process);
  let isDone = false;
  /** The last listener decides the status, so this one comes after any of a plugin's. */
  const insistOn = (status: typeof process.exitCode): void =>
    void process.on("exit", () => Object.assign(process, { exitCode: status }));

  reserveOutput();
  process.exit = () => {
    throw new PropertyError(
      "CONFIG",
      "It has called process.exit(); let it throw an error in place of that.",
    );
  };
  // This status counts only if the command never gets to set its own.
  process.on("beforeExit", () => isDone || insistOn(1));
  process.on("exit", () => {
    if (!isDone) report("error", "The command cannot finish, as a plugin has never answered.");
  });
  process.on("uncaughtException", (error) => {
    isDone = true;
    const cause = error instanceof PropertyError ? error.message : (error?.stack ?? error);
    const message = `The command cannot finish, most likely as a config or a plugin has failed. ${cause}`;
    report("error", new Secrets().learnVariables(process.env).maskText(message));
    insistOn(1);
    exit(1);
  });
  return () => {
    isDone = true;
    const status = process.exitCode;
    insistOn(status);
    // This timer runs only if something else, such as a plugin's connection, keeps the process alive.
    setTimeout(() => void flushed().then(() => exit(status))).unref();
  };
}
