const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const {
  analyze,
  dirtyFiles,
  engines,
  eventually,
  insert,
  run,
  services,
  shop,
  show,
} = require('./support.cjs');

const PAYMENT = 'src/checkout/payment.ts';
const COUPON = 'src/checkout/coupon.ts';
const RECEIPT = 'src/checkout/receipt.ts';

describe('analysis', () => {
  for (const [where, file, text] of [
    ['in a declaration', PAYMENT, 'receiptId?'],
    ['on a reference', RECEIPT, 'Payment)'],
    ['on a value', RECEIPT, 'payment.status'],
  ]) {
    it(`finds the type with the cursor ${where}`, async () => {
      assert.equal(await analyze(await show(file), text), true);
      assert.equal((await services()).explorer.screen.report.analysis.name, 'Payment');
    });
  }

  it('keeps the matrix where there is nothing to analyse', async () => {
    await analyze(await show(PAYMENT), 'Payment');
    assert.equal(await analyze(await show('README.md'), 'Shop'), false);
    assert.equal(await analyze(await show('src/api.ts'), '\nasync function'), false);
    assert.equal((await services()).explorer.screen.report.analysis.name, 'Payment');
  });

  it('recovers when the engine dies', async function () {
    if (process.platform === 'win32') this.skip();
    const { explorer } = await services();
    const document = await show(PAYMENT);
    await insert(document, 1, '\n');
    await analyze(document, 'Payment');
    const [[engine], before] = [engines(), explorer.screen];
    process.kill(engine, 'SIGKILL');
    await eventually(() => {
      assert.notEqual(explorer.screen, before);
      assert.equal(explorer.planner.state.kind, 'ready');
      assert.equal(engines().filter((pid) => pid !== engine).length, 1);
    });
    assert.equal(explorer.screen.report.analysis.place.line, 2);
  });

  it('can be cancelled, and so can a scan', async () => {
    const { explorer, scan } = await services();
    const opening = explorer.open({ by: 'name', file: path.join(shop, PAYMENT), name: 'Payment' });
    assert.equal(explorer.screen.kind, 'loading');
    explorer.close();
    await opening;
    assert.equal(explorer.screen.kind, 'empty');

    const scanning = scan.run();
    assert.equal(scan.state.kind, 'running');
    scan.cancel();
    await scanning;
    assert.equal(scan.caveat, 'The scan was cancelled.');
  });
});

describe('migration', () => {
  it('edits unsaved text, and leaves the disk alone', async () => {
    const document = await show(COUPON);
    const onDisk = document.getText();
    await insert(
      document,
      6,
      'export const saving = (result: CouponResult) => (result.ok ? result.discount! : 0);\n',
    );
    await analyze(document, 'CouponResult');
    assert.equal(await run('migrate'), true);
    assert.match(document.getText(), /saving = .* result\.discount : 0/);
    assert.equal(fs.readFileSync(document.fileName, 'utf8'), onDisk);
  });

  it('takes the default names from the settings', async () => {
    const settings = vscode.workspace.getConfiguration('stateMatrix');
    await settings.update('names.discriminant', 'stage');
    await settings.update('style', 'tag');
    try {
      await analyze(await show('src/orders/orders-state.ts'), 'OrdersState');
      assert.match((await (await services()).explorer.readyPlan()).plan.union, /stage: '\w+'/);
    } finally {
      await settings.update('names.discriminant', undefined);
      await settings.update('style', undefined);
    }
  });

  it('keeps a BOM and CRLF', async () => {
    const file = path.join(shop, 'src/windows.ts');
    const source = fs.readFileSync(path.join(shop, COUPON), 'utf8');
    fs.writeFileSync(file, `\ufeff${source.replaceAll('\n', '\r\n')}`);
    const document = await show('src/windows.ts');
    await eventually(async () => assert.equal(await analyze(document, 'CouponResult'), true));
    assert.equal(await run('migrate'), true);
    await document.save();
    const saved = fs.readFileSync(file, 'utf8');
    assert.match(saved, /^\ufeffexport type CouponResult\b/);
    assert.doesNotMatch(saved, /[^\r]\n|discount!/);
  });

  it('is refused where a file changed between the plan and the edit', async () => {
    const { explorer } = await services();
    const receipt = await show(RECEIPT);
    await analyze(await show(PAYMENT), 'Payment');
    explorer.readyPlan = async () => {
      delete explorer.readyPlan;
      const ready = await explorer.readyPlan();
      await insert(receipt, 1, '// typed just now\n');
      return ready;
    };
    assert.equal(await run('migrate'), false);
    assert.deepEqual(dirtyFiles(), ['receipt.ts']);
    assert.match(receipt.getText(), /declineReason!/);
    assert.equal(await run('migrate'), true);
  });

  it('is planned again where the code changes while it is being planned', async () => {
    const receipt = await show(RECEIPT);
    await analyze(await show(PAYMENT), 'Payment');
    const { engine, explorer } = await services();
    engine.request = async (method, ...rest) => {
      if (method === 'plan') {
        delete engine.request;
        await insert(receipt, 1, '// typed just now\n');
      }
      return Object.getPrototypeOf(engine).request.call(engine, method, ...rest);
    };
    await explorer.refresh();
    assert.equal(await run('migrate'), true);
    assert.match(receipt.getText(), /^\/\/ typed just now\n/);
    assert.doesNotMatch(receipt.getText(), /declineReason!/);
  });

  const readOnly = {
    'on disk': (on) => fs.chmodSync(path.join(shop, RECEIPT), on ? 0o444 : 0o644),
    'by a setting': (on) =>
      vscode.workspace
        .getConfiguration('files')
        .update('readonlyInclude', on ? { '**/receipt.ts': true } : undefined),
  };
  for (const [how, setReadOnly] of Object.entries(readOnly)) {
    it(`is refused where a file is read-only ${how}`, async () => {
      await setReadOnly(true);
      try {
        await analyze(await show(PAYMENT), 'Payment');
        assert.equal(await run('migrate'), false);
        assert.deepEqual(dirtyFiles(), []);
      } finally {
        await setReadOnly(false);
      }
      await eventually(async () => assert.equal(await run('migrate'), true));
    });
  }
});
