import { PropertyError } from "@propertyhelper/core";
import { Secrets } from "@propertyhelper/secrets";
import { flushed, report, reserveOutput } from "../terminal.js";

/**
 * Keeps configs and plugins from deciding what the process prints as its result, and how and when it ends.
 * It gives the function to call when the command is done.
 */
export function guardProcess(): () => void {
  const exit = process.exit.bind(process);
  /** The last listener decides the status, so this one comes after any of a plugin's. */
  const insistOn = (status: typeof process.exitCode): void =>
    void process.on("exit", () => Object.assign(process, { exitCode: status }));
  function abort(message: string): void {
    report("error", new Secrets().learnVariables(process.env).maskText(message));
    insistOn(1);
    exit(1);
  }
  const abortUnanswered = (): void => abort("The command cannot finish, as a plugin has never answered.");

  reserveOutput();
  process.exit = () => {
    throw new PropertyError(
      "CONFIG",
      "It has called process.exit(); let it throw an error in place of that.",
    );
  };
  process.on("beforeExit", abortUnanswered);
  process.on("uncaughtException", (error) => {
    const cause = error instanceof PropertyError ? error.message : (error?.stack ?? error);
    abort(`The command cannot finish, most likely as a config or a plugin has failed. ${cause}`);
  });
  return () => {
    const status = process.exitCode;
    process.off("beforeExit", abortUnanswered);
    insistOn(status);
    // This timer runs only if something else, such as a plugin's connection, keeps the process alive.
    setTimeout(() => void flushed().then(() => exit(status))).unref();
  };
}
