const assert = require('node:assert/strict');
const vscode = require('vscode');
const { engines, eventually, lensesOf, services, show } = require('./support.cjs');

describe('start-up', () => {
  it('starts no engine until a supported file is open', async function () {
    if (process.platform === 'win32') this.skip();
    await services();
    await vscode.commands.executeCommand('stateMatrix.matrix.focus');
    const readme = await show('README.md');
    assert.deepEqual(await lensesOf(readme), []);
    // Longer than every delay after which the extension asks the engine by itself.
    await new Promise((resolve) => setTimeout(resolve, 1500));
    assert.deepEqual(engines(), []);

    await show('src/checkout/payment.ts');
    await eventually(() => assert.equal(engines().length, 1));
  });

  it('registers every command of its manifest', async () => {
    await services();
    const { contributes } = vscode.extensions.getExtension('state-matrix.state-matrix').packageJSON;
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      contributes.commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  });
});
