import { execute } from "./execute.js";

/**
 * Runs the command with these arguments, and gives its exit status: 0, 1 for a problem in the input, 2 for a wrong
 * call, or for `exec` that of the program.
 */
export async function main(args: readonly string[]): Promise<number> {
  return (await execute(args)).status;
}
