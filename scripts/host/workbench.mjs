import { basename, dirname, join, relative } from 'node:path';
import { urlOf } from './server.mjs';

/** Generous, since every wait ends as soon as its condition holds. */
export const PATIENCE = Number(process.env.STATE_MATRIX_PATIENCE ?? 90) * 1000;

const QUICK_INPUT = '.quick-input-widget input[type=text]';
const WEBVIEW = 'iframe.webview.ready';
const IN_EDITOR = '[data-parent-flow-to-element-id^=webview-editor]';
/** Newer versions do not mark an editor's webview, and a view's own mark is lost once it has been hidden. */
const TAB =
  process.env.STATE_MATRIX_EDITOR === 'current'
    ? `${WEBVIEW}:not([src*="purpose=webviewView"])`
    : `${IN_EDITOR} > ${WEBVIEW}`;

/** One window of the real workbench, driven as a user would. */
export class Workbench {
  static async open(
    browser,
    origin,
    folder,
    { file, viewport = { width: 1400, height: 1000 }, ...options } = {},
  ) {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const context = await browser.newContext({ viewport, permissions, reducedMotion: 'reduce', ...options });
    context.setDefaultTimeout(PATIENCE);
    const page = await context.newPage();
    await page.goto(urlOf(origin, folder, file ? { openFile: join(folder, file) } : {}));
    await page
      .locator(file ? '.editor-instance .view-line' : '.explorer-folders-view')
      .first()
      .waitFor();
    // A spinner is drawn without a graphics card here, and would take most of the page's time.
    await page.addStyleTag({ content: '.codicon::before, .codicon { animation: none !important }' });
    return new Workbench(page, folder);
  }

  constructor(page, folder) {
    this.page = page;
    this.root = folder;
    /** The project that paths start from. A test may move it to a folder under the root. */
    this.folder = folder;
  }

  /** The matrix in the sidebar. */
  get view() {
    return this.#webview(`:not(${IN_EDITOR}) > ${WEBVIEW}`);
  }

  /** The matrix in an editor tab. */
  get tab() {
    return this.#webview(TAB);
  }

  get lenses() {
    return this.page.locator('.codelens-decoration a', { hasText: 'invalid state' });
  }

  get editor() {
    return this.page.locator('.editor-group-container.active .editor-instance .view-lines').first();
  }

  row(name, view = this.view) {
    return view.locator(`.row[data-name=${JSON.stringify(name)}]`);
  }

  /** The lines in sight in the active editor. They are not in order in the page. */
  editorText() {
    return this.editor.evaluate((lines) =>
      [...lines.children]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll('\u00a0', ' '))
        .join('\n'),
    );
  }

  /** Types into the open quick input, and picks the entry with that label, and with `detail` beside it. */
  async pick(text, { label = text, detail = '', timeout = PATIENCE } = {}) {
    const rows = this.page.locator('.quick-input-list .monaco-list-row', { hasText: detail });
    const entry = rows.locator('.label-name').getByText(label, { exact: true }).first();
    await this.page.locator(QUICK_INPUT).fill(text, { timeout });
    await entry.click({ timeout, noWaitAfter: true });
  }

  async command(title) {
    await this.#inQuickInput((timeout) => this.pick(`>${title}`, { label: title, timeout }));
  }

  async openFile(path) {
    const file = join(this.folder, path);
    // The list starts with the recent files, which may have the same name in another folder.
    const [label, detail] = [basename(file), relative(this.root, dirname(file))];
    await this.#inQuickInput((timeout) => this.pick(file, { label, detail, timeout }));
    await this.page.locator('.tab.active', { hasText: label }).first().waitFor();
  }

  async goTo(line, column = 1) {
    await this.#inQuickInput(async (timeout) => {
      await this.page.locator(QUICK_INPUT).fill(`:${line}:${column}`, { timeout });
      await this.page
        .locator('.quick-input-list .monaco-list-row', { hasText: `line ${line}` })
        .click({ timeout });
    });
  }

  /** Clicks the first lens of the active file, and waits for its matrix. */
  async analyze(name) {
    await this.lenses.first().click();
    await this.shows(name);
  }

  async analyzeAtCursor(name) {
    await this.command('State Matrix: Analyze State Type');
    await this.shows(name);
  }

  async shows(name, view = this.view) {
    // Two copies of a project have the same names, and differ in their paths.
    const place = view.locator(`.title .link[title^=${JSON.stringify(`${this.folder}/`)}]`);
    await view.getByRole('heading', { name, exact: true }).waitFor();
    await place.waitFor();
  }

  async addEveryField() {
    const fields = this.view.locator('[data-section=Fields]');
    if (await fields.locator('h2 [aria-expanded=false]').isVisible()) await fields.locator('h2').click();
    const add = fields.getByRole('button', { name: 'Add every field' });
    if (await add.isEnabled()) await add.click();
    await fields.getByText(/^(\d+) of \1\b/).waitFor();
  }

  async setSidebarWidth(width) {
    const box = await this.page.locator('.part.sidebar').boundingBox();
    const y = box.y + box.height / 2;
    await this.page.mouse.move(box.x + box.width + 1, y);
    await this.page.mouse.down();
    await this.page.mouse.move(box.x + width + 1, y, { steps: 4 });
    await this.page.mouse.up();
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Leaves the page first, which tells the server to end this window's extension host. */
  async close() {
    if (this.page.isClosed()) return;
    this.page.on('dialog', (dialog) => void dialog.accept());
    await this.page.goto('about:blank');
    await this.page.context().close();
  }

  /** The quick input closes when a view that is still loading takes the focus. A user would open it again. */
  async #inQuickInput(step) {
    for (const deadline = Date.now() + PATIENCE; ;) {
      await this.page.locator('.command-center-center').click();
      try {
        return await step(PATIENCE / 9);
      } catch (error) {
        if (Date.now() > deadline) throw error;
        if (await this.page.locator(QUICK_INPUT).isVisible()) await this.page.keyboard.press('Escape');
      }
    }
  }

  #webview(selector) {
    return this.page.locator(selector).first().contentFrame().frameLocator('#active-frame');
  }
}
