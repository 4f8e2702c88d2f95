import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

export type Surface = 'sidebar' | 'editor';

/** The page holds no user's text: all of that arrives as messages, and is rendered as text. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, surface: Surface): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomBytes(18).toString('base64');
  const policy = [
    `default-src 'none'`,
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource} 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
    `base-uri 'none'`,
    `form-action 'none'`,
  ];
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>State Matrix</title>
    <link rel="stylesheet" href="${asset('webview.css')}">
  </head>
  <body>
    <main id="app" data-surface="${surface}"></main>
    <script nonce="${nonce}" src="${asset('webview.js')}"></script>
  </body>
</html>`;
}
