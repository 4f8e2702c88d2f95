import { chromium } from 'playwright-core';
import { ensureBrowser } from './system.mjs';

/** A headless browser that can reach nothing but loopback. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: ensureBrowser(),
    timeout: 300_000,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
