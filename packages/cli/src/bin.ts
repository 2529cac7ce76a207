#!/usr/bin/env node
import { execute } from "./execute.js";

void execute(process.argv.slice(2)).then(({ status, signal, isAbrupt }) => {
  process.exitCode = status;
  // Node would start its debugger on SIGUSR1, in place of ending.
  if (signal && signal !== "SIGUSR1") process.kill(process.pid, signal);
  if (isAbrupt) process.stderr.write("", () => process.exit());
});
