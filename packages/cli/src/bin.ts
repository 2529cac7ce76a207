#!/usr/bin/env node
import { execute } from "./execute.js";
import { guardProcess } from "./program/guard.js";

let end = (): void => {};
void execute(process.argv.slice(2), () => {
  end = guardProcess();
}).then(({ status, signal }) => {
  process.exitCode = status;
  // Node would start its debugger on SIGUSR1, in place of ending.
  if (signal && signal !== "SIGUSR1") process.kill(process.pid, signal);
  end();
});
