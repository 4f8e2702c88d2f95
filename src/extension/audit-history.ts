import * as vscode from 'vscode';
import type { Audit, AuditFinding } from '../audit/report';
import type { Analysis } from '../model/analysis';
import { normalized } from './documents';

/** The latest audit of each folder of the window. */
export class AuditHistory implements vscode.Disposable {
  audits: readonly Audit[] = [];
  private readonly changed = new vscode.EventEmitter<void>();

  readonly onDidChange = this.changed.event;

  replace(audits: readonly Audit[]): void {
    this.audits = audits;
    this.changed.fire();
  }

  /** The findings about the fields of one type, the weaker ones too. */
  findingsOn({ name, place }: Pick<Analysis, 'name' | 'place'>): AuditFinding[] {
    return this.audits
      .flatMap(({ findings, weaker }) => [...findings, ...weaker])
      .filter(({ type }) => type?.name === name && normalized(type.file) === normalized(place.file));
  }

  pastFixesOf(analysis: Pick<Analysis, 'name' | 'place'>): number {
    return new Set(this.findingsOn(analysis).flatMap(({ fixes }) => fixes.map(({ sha }) => sha))).size;
  }

  dispose(): void {
    this.changed.dispose();
  }
}
