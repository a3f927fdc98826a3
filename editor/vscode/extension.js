// Starts `enkel lsp` when the first file of enkel0 or its assembly is opened.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const command = vscode.workspace.getConfiguration("enkel").get("path", "enkel");
  const client = new LanguageClient(
    "enkel",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "enkel0" }, { language: "enkel0-asm" }] },
  );
  context.subscriptions.push(client);
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `"${command} lsp" did not start. Install enkel, or give its place in the setting enkel.path.`,
    );
  }
}

module.exports = { activate };
