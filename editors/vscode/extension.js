// Starts `scan lsp` for Scan files. Everything but the colouring comes from that server.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = workspace.getConfiguration("scan").get("path");
  const options = { documentSelector: [{ language: "scan" }] };
  client = new LanguageClient("scan", "Scan", { command, args: ["lsp"] }, options);
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`Cannot start "${command} lsp". Install Scan, or set scan.path.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
