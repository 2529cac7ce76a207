import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node.js";

/** A server started by `args`, and the connection to it. `ended` gives its exit status. */
export function connect(args, env) {
  const server = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  return { connection, ended: new Promise((resolve) => server.on("exit", resolve)) };
}

/**
 * An editor that has a folder open, and a server started by `args`. Lines and columns count from 0, as in the protocol.
 * With `onRegister` it offers to watch files, and `params` go into its first request.
 */
export async function editorIn(root, args, { env, onRegister, params, ...initializationOptions } = {}) {
  const { connection, ended } = connect(args, env);
  const uriOf = (name) => pathToFileURL(join(root, name)).href;
  const nameOf = (uri) => relative(root, fileURLToPath(uri));
  const diagnostics = new Map();
  const versions = new Map();
  let onPublished = () => {};
  connection.onNotification("textDocument/publishDiagnostics", (params) => {
    diagnostics.set(nameOf(params.uri), params.diagnostics);
    onPublished(params);
  });
  if (onRegister) connection.onRequest("client/registerCapability", onRegister);
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf("."),
    capabilities: onRegister ? { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } } : {},
    initializationOptions,
    ...params,
  });
  await connection.sendNotification("initialized", {});

  const ask = (method, name, line, character, more) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name) },
      position: { line, character },
      ...more,
    });

  /** Opens a file, or changes it without saving. */
  function type(name, text = readFileSync(join(root, name), "utf8")) {
    const version = (versions.get(name) ?? 0) + 1;
    const textDocument = { uri: uriOf(name), version };
    versions.set(name, version);
    if (version > 1)
      return connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges: [{ text }],
      });
    return connection.sendNotification("textDocument/didOpen", {
      textDocument: { ...textDocument, languageId: "", text },
    });
  }

  return {
    ask,
    type,
    nameOf,
    close: (name) =>
      connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } }),
    /** Tells of a change on the disk, as its watcher would. */
    report: (name) =>
      connection.sendNotification("workspace/didChangeWatchedFiles", {
        changes: [{ uri: uriOf(name), type: 2 }],
      }),
    published: () => new Promise((resolve) => (onPublished = resolve)),
    /** What is shown, once the server has taken in all that was typed. */
    async shown() {
      await ask("hover", "no-file", 0, 0);
      return [...diagnostics]
        .flatMap(([name, list]) =>
          list.map(({ range: { start }, message }) => `${name}:${start.line}:${start.character} ${message}`),
        )
        .sort();
    },
    /** Gives the server's exit status. */
    async quit() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return ended;
    },
  };
}
