import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type ClientCapabilities,
  type Connection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type InitializeParams,
  type Location,
  Position,
  ResponseError,
  TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Diagnostics } from "./diagnostics.js";
import { type Cursor, complete, hover, usesOfName } from "./features.js";
import type { Lifecycle } from "./lifecycle.js";
import { Projects } from "./projects.js";
import { rangeOf } from "./ranges.js";

/** The last characters of the usual openers. After any other, the editor must ask by itself. */
const TRIGGERS = [..."${(%<[@#~&!^"];

/** A text that is no file, such as an old version of one, has no path. */
function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  } catch {
    return undefined;
  }
}

const pathsOf = (items: readonly { uri: string }[]): string[] =>
  items.flatMap(({ uri }) => pathOf(uri) ?? []);

function rootsOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return pathsOf(workspaceFolders?.length ? workspaceFolders : rootUri ? [{ uri: rootUri }] : []);
}

/** Answers an editor's messages from the analyses of its workspace's projects. */
export function serve(connection: Connection, lifecycle: Lifecycle): void {
  const documents = new TextDocuments(TextDocument);
  const open = new Map<string, TextDocument>();
  const uriOf = (path: string): string => open.get(path)?.uri ?? pathToFileURL(path).href;
  const diagnostics = new Diagnostics((path, list) => {
    if (lifecycle.phase !== "serving") return;
    void connection.sendDiagnostics({
      uri: uriOf(path),
      version: open.get(path)?.version,
      diagnostics: list,
    });
  });
  let projects: Projects;
  let offers: ClientCapabilities["workspace"];

  connection.onInitialize((params) => {
    projects = new Projects(rootsOf(params), {
      trusted: params.initializationOptions?.trusted === true,
      textOf: (path) => open.get(path)?.getText(),
      onAnalyzed: (analyses, edited) => diagnostics.show(analyses, edited),
    });
    offers = params.capabilities.workspace;
    lifecycle.phase = "serving";
    return {
      serverInfo: { name: "propertyhelper" },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        completionProvider: { triggerCharacters: TRIGGERS },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onInitialized(() => {
    if (offers?.didChangeWatchedFiles?.dynamicRegistration) {
      projects.setEditorWatches(true);
      // A file of any name may be a template, a plugin or an import.
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] })
        .catch(() => projects.setEditorWatches(false));
    }
    void projects.current();
    if (!offers?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      projects.changeFolders(pathsOf(added), pathsOf(removed)),
    );
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const path of pathsOf(changes)) projects.changedOnDisk(path);
  });

  documents.onDidChangeContent(({ document }) => {
    for (const path of pathsOf([document])) {
      open.set(path, document);
      projects.edited(path);
    }
  });
  documents.onDidClose(({ document }) => {
    for (const path of pathsOf([document])) {
      open.delete(path);
      projects.edited(path);
    }
  });

  async function cursorAt(params: TextDocumentPositionParams): Promise<Cursor> {
    const { textDocument, position } = params ?? {};
    if (!TextDocumentIdentifier.is(textDocument) || !Position.is(position))
      throw new ResponseError(ErrorCodes.InvalidParams, "The request needs a textDocument and a position.");
    const file = pathOf(textDocument.uri) ?? "";
    return { file, position, served: await projects.holding(file) };
  }

  function locations(cursor: Cursor, isWanted: (defines: boolean) => boolean): Location[] {
    const uses = usesOfName(cursor).filter(({ defines }) => isWanted(defines));
    return uses.map(({ place }) => ({ uri: uriOf(place.file), range: rangeOf(place) }));
  }

  connection.onHover(async (params) => hover(await cursorAt(params)));
  connection.onDefinition(async (params) => locations(await cursorAt(params), (defines) => defines));
  connection.onReferences(async (params) =>
    locations(await cursorAt(params), (defines) => !defines || params.context?.includeDeclaration),
  );
  connection.onCompletion(async (params) => {
    const cursor = await cursorAt(params);
    const start = { line: params.position.line, character: 0 };
    return complete(cursor, open.get(cursor.file)?.getText({ start, end: params.position }) ?? "");
  });

  lifecycle.listen(connection);
  documents.listen(connection);
  connection.listen();
}
