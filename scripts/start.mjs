// Opens an editor with the extension on examples/: VS Code where `code` is on PATH, else one in the browser.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { ensureDependencies, packageExtension, ROOT, run, scratchFolder, which } from './host/run.mjs';
import { startServer, urlOf } from './host/server.mjs';

const examples = join(ROOT, 'examples');
const openFile = join(examples, 'src/orders/orders-state.ts');

try {
  ensureDependencies();
  // In a remote terminal `code` only forwards files to the window, and cannot load an extension.
  if (which('code') && !which('code').includes('remote-cli')) {
    run(process.execPath, ['scripts/build.mjs']);
    run('code', ['--new-window', `--extensionDevelopmentPath=${ROOT}`, examples, openFile]);
  } else {
    const password = randomBytes(12).toString('base64url');
    const server = await startServer({ vsix: packageExtension(scratchFolder()), password });
    console.log(`\nOpen      ${urlOf(server.origin, examples, { openFile })}`);
    console.log(`Password  ${password}\n\nThe password is for this run only. Ctrl+C stops the editor.`);
    await server.closed;
    throw new Error('The editor stopped.');
  }
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
