import { defineConfig } from 'vitest/config';
import { ROOT } from '../../scripts/host/run.mjs';
import { PATIENCE } from '../../scripts/host/workbench.mjs';

export default defineConfig({
  root: ROOT,
  test: {
    include: ['test/browser/*.test.mjs'],
    globalSetup: 'test/browser/setup.mjs',
    fileParallelism: false,
    // The files share a browser and a window.
    isolate: false,
    // The workbench itself drops a click now and then on a busy machine. A second try gets a new window.
    retry: 1,
    testTimeout: 5 * PATIENCE,
    hookTimeout: 3 * PATIENCE,
    expect: { poll: { timeout: PATIENCE, interval: 100 } },
  },
});
