import { PropertyError } from "@propertyhelper/core";
import { flushed, report, reserveOutput } from "../terminal.js";

/**
 * Keeps configs and plugins from deciding what the process prints as its result, and how and when it ends.
 * It gives the function to call when the command is done.
 */
export function guardProcess(): () => void {
  const exit = process.exit.bind(process);
  let isDone = false;
  reserveOutput();
  process.exit = () => {
    throw new PropertyError(
      "CONFIG",
      "It has called process.exit(); let it throw an error in place of that.",
    );
  };
  // The status counts only if the command never gets to set its own.
  process.exitCode = 1;
  process.on("exit", () => {
    if (!isDone) report("error", "The command cannot finish, as a plugin has failed or never answered.");
  });
  return () => {
    isDone = true;
    const status = process.exitCode;
    // This timer runs only if something else, such as a plugin's connection, keeps the process alive.
    setTimeout(() => void flushed().then(() => exit(status))).unref();
  };
}
