const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const command = workspace.getConfiguration("forthic").get("command", "forthic");
  client = new LanguageClient("forthic", "Forthic", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "forthic" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/{forthic.toml,*.forthic,*.host}") },
  });
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
