import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";

/** Starts the server that this extension holds. The server knows which files are its own. */
export async function activate(context: ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath("server/index.cjs"), transport: TransportKind.stdio };
  const client = new LanguageClient("propertyhelper", server, {
    documentSelector: [{ scheme: "file" }],
    initializationOptions: () => ({ trusted: workspace.isTrusted }),
  });
  context.subscriptions.push(
    client,
    workspace.onDidGrantWorkspaceTrust(() => client.restart()),
  );
  await client.start();
}
