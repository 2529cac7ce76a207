import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import { print } from "../terminal.js";
import { guesses } from "../uncertainty.js";
import { open } from "../workspace.js";

export const run: Command = {
  usage: "run [TARGET...]",
  summary: "dry-run a build file, and print its <echo> text",
  example: "run dist -Dversion=2.0",
  async run(call) {
    const options = { buildfile: "build.xml", ...call.options };
    const named = [...(options.target ?? []), ...call.operands];
    const workspace = await open(
      { ...call, options },
      {
        targets: named.length ? named : "default",
        onEcho: (text) => print(`${text}\n`),
      },
    );
    return conclude(workspace, { isEverything: true, doubtsOf: guesses });
  },
};
