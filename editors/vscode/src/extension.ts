// Starts `tickproof lsp` for the four languages. All else is the server's work.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES: readonly string[] = ["pw", "absynth", "pgcl", "koat"];

export async function activate(context: ExtensionContext): Promise<void> {
  const command: string = workspace.getConfiguration("tickproof").get("path", "tickproof");
  const manifests = workspace.createFileSystemWatcher("**/tickproof.toml");
  const client = new LanguageClient(
    "tickproof",
    "Tickproof",
    { command, args: ["lsp"] },
    { documentSelector: LANGUAGES.map((language) => ({ language })), synchronize: { fileEvents: manifests } },
  );
  context.subscriptions.push(manifests, client);
  try {
    await client.start();
  } catch {
    await window.showErrorMessage(`Cannot run "${command} lsp". Install Tickproof, or set tickproof.path.`);
  }
}
