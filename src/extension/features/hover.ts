import * as vscode from 'vscode';
import type { Finding } from '../../engine/requests';
import { rangeOf, SUPPORTED } from '../documents';
import type { Services } from '../services';
import { counted, digits, invalidStates } from '../shared/words';
import { analyzeCommand } from './analyze';

export function registerHover({ findings }: Services): vscode.Disposable[] {
  const provider: vscode.HoverProvider = {
    provideHover(document, position) {
      const finding = findings.known(document.uri).find(({ place }) => rangeOf(place).contains(position));
      return finding && new vscode.Hover(describe(finding), rangeOf(finding.place));
    },
  };
  return [vscode.languages.registerHoverProvider(SUPPORTED, provider)];
}

function describe(finding: Finding): vscode.MarkdownString {
  const valid = digits(BigInt(finding.total) - BigInt(finding.invalid));
  const { command, arguments: args } = analyzeCommand(finding.place);
  const hover = new vscode.MarkdownString(`**${invalidStates(finding)}**\n\n`);
  hover.isTrusted = { enabledCommands: [command] };
  const fields = finding.fields.map((field) => `\`${field}\``).join(' × ');
  appendSentence(hover, `${fields} = ${counted(finding.total, 'combination')}, ${valid} valid`);
  for (const text of new Set([...finding.warnings, ...finding.smells].map((note) => note.text))) {
    appendSentence(hover.appendMarkdown('\n- '), text);
  }
  const query = encodeURIComponent(JSON.stringify(args)).replaceAll('(', '%28').replaceAll(')', '%29');
  return hover.appendMarkdown(`\n\n[Open the State Matrix](command:${command}?${query})`);
}

/** Code between backticks is shown as code, and nothing else in the sentence is taken as Markdown. */
function appendSentence(hover: vscode.MarkdownString, sentence: string): void {
  for (const [index, part] of sentence.replaceAll(/\s+/g, ' ').split('`').entries()) {
    if (index % 2 === 0) hover.appendMarkdown(part.replaceAll(/[!-/:-@[-`{-~]/g, '\\$&'));
    else if (part) hover.appendMarkdown(`\`${part}\``);
  }
}
