import { Writable } from "node:stream";
import { createConnection } from "vscode-languageserver/node.js";
import { Lifecycle } from "./lifecycle.js";
import { serve } from "./server.js";

/** Speaks the Language Server Protocol on standard input and output. It ends the process when the editor is done. */
export function startServer(): void {
  const { stdin, stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  const output = new Writable({ write: (chunk, _encoding, done) => void write(chunk, done) });
  // What a plugin prints would break the protocol, and what it throws in a timer must not end the server.
  stdout.write = stderr.write.bind(stderr);
  process.on("uncaughtException", (error) =>
    stderr.write(
      `A plugin has thrown ${error?.name ?? "something"} ${/^\s+(at .*)/m.exec(error?.stack ?? "")?.[1] ?? "in a timer"}.\n`,
    ),
  );
  stdout.on("error", () => process.exit(1));
  const lifecycle = new Lifecycle();
  serve(createConnection(stdin, output, { messageStrategy: lifecycle }), lifecycle);
}
