const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const vscode = require('vscode');
const { processes } = require('./processes.cjs');

const PATIENCE = Number(process.env.STATE_MATRIX_PATIENCE ?? 90) * 1000;
const [shop, second] = vscode.workspace.workspaceFolders.map(({ uri }) => uri.fsPath);

/** Tries until the assertions in `check` hold. */
async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE; ; await pause(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const services = () => vscode.extensions.getExtension('state-matrix.state-matrix').activate();
const run = (name, ...args) => vscode.commands.executeCommand(`stateMatrix.${name}`, ...args);

async function show(file, root = shop) {
  return (await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, file)), { preview: false }))
    .document;
}

/** Each lens as `line: title`. */
async function lensesOf(document) {
  const lenses = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', document.uri);
  return lenses
    .filter(({ command }) => command?.command === 'stateMatrix.analyze')
    .map(({ range, command }) => `${range.start.line + 1}: ${command.title}`);
}

function insert(document, line, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, new vscode.Position(line - 1, 0), text);
  return vscode.workspace.applyEdit(edit);
}

/** Runs the command with the cursor on the first occurrence of a text. */
async function analyze(document, text) {
  const position = document.positionAt(document.getText().indexOf(text));
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(position, position) });
  return run('analyze');
}

const dirtyFiles = () =>
  vscode.workspace.textDocuments
    .filter(({ isDirty }) => isDirty)
    .map(({ fileName }) => path.basename(fileName));

/** The ids of the engines that this extension host has started. */
function engines() {
  return processes()
    .filter(({ parent, command }) => parent === process.pid && command.includes('engine.mjs'))
    .map(({ pid }) => pid);
}

/** Waits until the extension has asked the engine for something, and has dealt with the answer. */
async function nextAnswer(wanted, isIt) {
  const { engine } = await services();
  await new Promise((resolve) => {
    engine.request = (method, ...rest) => {
      const answer = Object.getPrototypeOf(engine).request.call(engine, method, ...rest);
      if (method === wanted)
        answer.then(
          (result) => isIt(result) && resolve(),
          () => undefined,
        );
      return answer;
    };
  });
  delete engine.request;
  await pause(0);
}

async function tidy() {
  await run('close');
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
}

// The counts that scripts/test.mjs adds up.
const counts = { numPassedTests: 0, numFailedTests: 0 };
afterEach(async function () {
  if (this.currentTest.state === 'passed') counts.numPassedTests++;
  if (this.currentTest.state === 'failed') counts.numFailedTests++;
  if (this.currentTest.currentRetry() > 0) console.log('      (second try)');
  if (process.env.STATE_MATRIX_REPORT)
    fs.writeFileSync(process.env.STATE_MATRIX_REPORT, JSON.stringify(counts));
  await tidy();
});

module.exports = {
  analyze,
  dirtyFiles,
  engines,
  eventually,
  insert,
  lensesOf,
  nextAnswer,
  run,
  second,
  services,
  shop,
  show,
};
