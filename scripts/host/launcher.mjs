#!/usr/bin/env node
// Stands in for VS Code's executable: @vscode/test-cli starts it, and it runs the suite in code-server.
import { format } from 'node:util';
import { launchBrowser } from './browser.mjs';
import { startServer, urlOf } from './server.mjs';

const LIMIT_MINUTES = 45;

const args = process.argv.slice(2);
const option = (name) => args.find((arg) => arg.startsWith(`--${name}=`))?.slice(name.length + 3);
const workspace = args.find((arg) => !arg.startsWith('--'));

const server = await startServer({ runsMocha: true });
const browser = await launchBrowser();
const page = await browser.newPage();
const exited = new Promise((resolve, reject) => {
  page.exposeFunction('codeAutomationExit', resolve).catch(reject);
  page.on('crash', () => reject(new Error('The browser crashed.')));
  setTimeout(
    () => reject(new Error(`The suite did not end in ${LIMIT_MINUTES} minutes.`)),
    LIMIT_MINUTES * 60_000,
  );
});
// Mocha indents all that it prints. The rest is the workbench's own log, which helps only after a failure.
const chatter = [];
process.once('exit', (code) => code !== 0 && console.log(chatter.slice(-30).join('\n')));
await page.exposeFunction('codeAutomationLog', (_, parts) => {
  const line = format(...parts);
  if (/^\s/.test(line)) console.log(line);
  else chatter.push(line);
});
const payload = {
  extensionDevelopmentPath: option('extensionDevelopmentPath'),
  extensionTestsPath: option('extensionTestsPath'),
};
await page.goto(urlOf(server.origin, workspace, payload), { timeout: 300_000 });
const code = await exited;
await browser.close();
await server.stop();
process.exit(code);
