const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { analyze, eventually, insert, lensesOf, run, second, services, show } = require('./support.cjs');

const SOURCE = `from dataclasses import dataclass


@dataclass
class Fetch:
    is_loading: bool
    is_error: bool
    data: str | None = None


def label(fetch: Fetch) -> str:
    return "Wait" if fetch.is_loading else "Done"


def untyped(thing):
    return thing.data
`;

describe('Python', () => {
  const file = path.join(second, 'fetch.py');
  before(() => fs.writeFileSync(file, SOURCE));
  after(() => fs.rmSync(file));

  /** Each site to move as its line of code, read from the document as it is now. */
  async function generate(document) {
    const { explorer } = await services();
    assert.equal(await analyze(document, 'Fetch)'), true);
    await eventually(async () => assert.equal(await run('migrate'), true));
    const { sites, foundBy } = explorer.screen.plan.toMove;
    return [
      foundBy,
      ...sites.map(({ place, use }) => `${use}: ${document.lineAt(place.line - 1).text.trim()}`),
    ];
  }

  it('gets a lens, which follows unsaved text', async () => {
    const document = await show('fetch.py', second);
    await eventually(async () => assert.match((await lensesOf(document)).join(), /^5: .*4 invalid states/));
    await insert(document, 4, '# state-matrix-ignore\n');
    await eventually(async () => assert.deepEqual(await lensesOf(document), []));
  });

  it('generates the sum type beside the old one, as one edit', async () => {
    const document = await show('fetch.py', second);
    assert.deepEqual(await generate(document), [
      'syntax',
      'reads: return "Wait" if fetch.is_loading else "Done"',
    ]);
    assert.match(
      document.getText(),
      /^class Fetch:[^]*^FetchState = [^]*^def to_fetch_state[^]*assert_never/m,
    );
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('undo');
    await eventually(() => assert.equal(document.getText(), SOURCE));
  });

  it("adds a language server's references to the sites to move", async () => {
    const server = vscode.languages.registerReferenceProvider('python', {
      provideReferences(document, position) {
        const word = document.getText(document.getWordRangeAtPosition(position));
        return [...document.getText().matchAll(new RegExp(`\\b${word}\\b`, 'g'))].map(
          ({ index }) => new vscode.Location(document.uri, document.positionAt(index)),
        );
      },
    });
    try {
      assert.deepEqual(await generate(await show('fetch.py', second)), [
        'references',
        'mentions: def label(fetch: Fetch) -> str:',
        'reads: return "Wait" if fetch.is_loading else "Done"',
        'mentions: return thing.data',
      ]);
    } finally {
      server.dispose();
    }
  });
});
