import { join } from 'node:path';
import { launchBrowser } from './browser.mjs';
import { copyProject, packageExtension, ROOT, scratchFolder } from './run.mjs';
import { startServer } from './server.mjs';
import { Workbench } from './workbench.mjs';

/** Runs a script against the packaged extension, on a copy of the examples. */
export async function withExamples(settings, script) {
  const scratch = scratchFolder();
  const folder = copyProject(join(ROOT, 'examples'), join(scratch, 'corner-shop'));
  const server = await startServer({ vsix: packageExtension(scratch), settings });
  const browser = await launchBrowser();
  try {
    await script({
      folder,
      browser,
      open: (options) => Workbench.open(browser, server.origin, folder, options),
    });
  } finally {
    await browser.close();
    await server.stop();
  }
}
