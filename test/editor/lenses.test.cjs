const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const {
  eventually,
  insert,
  lensesOf,
  nextAnswer,
  run,
  second,
  services,
  shop,
  show,
} = require('./support.cjs');

const PAYMENT = 'src/checkout/payment.ts';
const RETRIED = "export const retried: Payment = { status: 'pending', amount: 1, declineReason: 'x' };";
const hasLenses = (document, expected) =>
  eventually(async () => assert.deepEqual(await lensesOf(document), expected));

async function withSetting(key, value, check) {
  const update = (to) => vscode.workspace.getConfiguration('stateMatrix').update(key, to);
  await update(value);
  try {
    await check();
  } finally {
    await update(undefined);
  }
}

describe('lenses', () => {
  it('stand above dependent fields, and not above independent ones', async () => {
    await hasLenses(await show(PAYMENT), ['1: 12 invalid states']);
    assert.deepEqual(await lensesOf(await show('src/account/preferences.ts')), []);
  });

  it('count a leak, and warn on the write that forgot the reset', async () => {
    const document = await show('src/orders/orders-state.ts');
    await hasLenses(document, ['3: 12 invalid states · 1 reachable']);
    const warnings = () =>
      vscode.languages.getDiagnostics(document.uri).filter(({ source }) => source === 'State Matrix');
    await eventually(() =>
      assert.deepEqual(
        warnings().map(({ range }) => range.start.line + 1),
        [24],
      ),
    );
    assert.match(warnings()[0].message, /isLoading/);
    await withSetting('leakWarnings.enabled', false, () =>
      eventually(() => assert.deepEqual(warnings(), [])),
    );
  });

  it('warn on a write whose type is in a file that was never opened', async () => {
    const source = fs.readFileSync(path.join(shop, 'src/orders/orders-state.ts'), 'utf8');
    const [type, writes] = source.replaceAll('OrdersState', 'Archive').split(/(?=export const)/);
    fs.writeFileSync(path.join(shop, 'src/orders/archive-type.ts'), type);
    fs.writeFileSync(
      path.join(shop, 'src/orders/archive.ts'),
      `import type { Order } from '../api';\nimport type { Archive } from './archive-type';\n${writes}`,
    );
    await eventually(async () => {
      const { engine } = await services();
      const { findings } = await engine.request('scan', { paths: [path.join(shop, 'src/orders')] });
      assert.ok(findings.some(({ name, warnings }) => name === 'Archive' && warnings.length > 0));
    });
    const { uri } = await show('src/orders/archive.ts');
    await eventually(() =>
      assert.ok(vscode.languages.getDiagnostics(uri).some(({ code }) => code === 'leak')),
    );
  });

  it('follow another file that changes on disk', async () => {
    const document = await show(PAYMENT);
    const file = path.join(shop, 'src/checkout/retry.ts');
    await hasLenses(document, ['1: 12 invalid states']);
    fs.writeFileSync(file, `import type { Payment } from './payment';\n${RETRIED}`);
    try {
      await hasLenses(document, ['1: 11 invalid states']);
    } finally {
      fs.rmSync(file);
    }
    await hasLenses(document, ['1: 12 invalid states']);
  });

  it('stand in a new file that the watcher did not report', async () => {
    const { engine } = await services();
    await hasLenses(await show(PAYMENT), ['1: 12 invalid states']);
    engine.fileChanged = () => undefined;
    try {
      fs.copyFileSync(path.join(shop, PAYMENT), path.join(shop, 'src/unreported.ts'));
      await eventually(async () => assert.equal((await lensesOf(await show('src/unreported.ts'))).length, 1));
    } finally {
      delete engine.fileChanged;
      fs.rmSync(path.join(shop, 'src/unreported.ts'));
    }
  });

  it('move with the text at once, and stay while it does not parse', async () => {
    const document = await show(PAYMENT);
    await hasLenses(document, ['1: 12 invalid states']);
    await insert(document, 1, '\n\n');
    assert.deepEqual(await lensesOf(document), ['3: 12 invalid states']);
    const answered = nextAnswer('scan', ({ unparsed }) => unparsed);
    await insert(document, 5, '  half: {(\n');
    await answered;
    assert.deepEqual(await lensesOf(document), ['3: 12 invalid states']);
  });

  it('follow unsaved text', async () => {
    const document = await show(PAYMENT);
    await insert(document, 7, RETRIED);
    await hasLenses(document, ['1: 11 invalid states']);
  });

  for (const [key, value] of [
    ['lens.enabled', false],
    ['lens.minimumInvalidStates', 13],
    ['exclude', ['checkout/']],
  ]) {
    it(`obey the setting ${String(key)}`, async () => {
      const document = await show(PAYMENT);
      await withSetting(key, value, () => hasLenses(document, []));
      await hasLenses(document, ['1: 12 invalid states']);
    });
  }

  it('work in a second root, which a scan covers too', async () => {
    fs.copyFileSync(path.join(shop, 'src/checkout/coupon.ts'), path.join(second, 'coupon.ts'));
    const { findings } = await services();
    await eventually(async () => {
      await run('scanWorkspace');
      assert.equal(findings.all().filter(({ name }) => name === 'CouponResult').length, 2);
    });
    await hasLenses(await show('coupon.ts', second), ['1: 6 invalid states']);
  });
});
