// Before:  switch (job.phase) { … default: return assertNever(job.phase); }
// After:   switch (job.phase) { … default: return assertNever(job); }
import * as ts from 'typescript/ast';
import type { Codebase } from '../../../project/codebase';
import { enclosingFunction, isAccess } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import { worldsAt } from '../../reason/worlds-at';
import { rangeOf } from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { block } from '../../text/manner';
import { importOf } from '../imports';
import { listsStatements } from '../../text/statements';

interface Helper {
  readonly name: string;
  readonly file: string;
}

/** The `default` clause of a new switch, with the project's own helper where the file can reach one. */
export function neverArm({ draft, facts }: Migration, at: ts.Node, value: string, returns: boolean): string {
  const { manner } = draft.editsAt(at);
  for (const { name, file } of helpersOf(facts.codebase)) {
    const local = importOf(facts, at, name, file)?.add(draft, 'value');
    if (local !== undefined)
      return `default:\n${manner.indent}${returns ? 'return ' : ''}${local}(${value})${manner.semicolon}`;
  }
  const name = value === 'unhandled' ? 'unreachable' : 'unhandled';
  const lines = [
    `const ${name}: never = ${value}`,
    `throw new Error(\`Unhandled state: \${JSON.stringify(${name})}\`)`,
  ];
  return `default: ${block(
    lines.map((line) => line + manner.semicolon),
    manner,
  )}`;
}

const helpers = new WeakMap<Codebase, readonly Helper[]>();
const HELPER =
  /(?:function\s+([\w$]+)\s*|const\s+([\w$]+)\s*=\s*)\(\s*[\w$]+\s*:\s*never\s*(?:,\s*(?:[\w$]+\s*(?:\?|(?::\s*string\s*)?=)[^()]*)?)?\)\s*:\s*never\b/g;

function helpersOf(codebase: Codebase): readonly Helper[] {
  const found =
    helpers.get(codebase) ??
    codebase.files.flatMap((file) =>
      [...codebase.text(file).matchAll(HELPER)].map((match) => ({ name: match[1] ?? match[2] ?? '', file })),
    );
  helpers.set(codebase, found);
  return found;
}

/**
 * After the last state, a value is `never` as a whole, and has no tag to read. Where the code cannot run, it
 * gets the value itself. Where it can, the tag is read before the switch.
 */
export function repairExhaustedReads(migration: Migration): void {
  const { draft, facts, inUnion } = migration;
  for (const { node, axis, owner } of facts.reads.values()) {
    if (axis.kind !== 'tag' || !isAccess(node) || !isPure(node)) continue;
    const isExhausted = worldsAt({ ...migration, inUnion: true }, node, [node], () => true)?.length === 0;
    if (!isExhausted || draft.attempts.pick(node, ['field', 'exhausted'], 'statement') === 'field') continue;
    const statement = ts.findAncestor(node, ts.isDefaultClause)?.parent.parent;
    const isOwnSwitch =
      statement && ts.isSwitchStatement(statement) && statement.expression.getText() === node.getText();
    const isCheck = ts.isCallExpression(node.parent) || /\bnever\b/.test(node.parent.getText());
    if (inUnion && (isCheck || !isOwnSwitch)) draft.replace(node, rangeOf(owner));
    else if (isOwnSwitch) readAhead(migration, statement, node, axis.field);
  }
}

function readAhead(
  { draft }: Migration,
  statement: ts.SwitchStatement,
  read: ts.AccessExpression,
  field: string,
): void {
  if (!listsStatements(statement.parent)) return;
  const scope = enclosingFunction(statement) ?? statement.getSourceFile();
  const name = draft.once(statement, 'tag ahead', () => {
    const variable = draft.newVariable(scope, [field, `${field}Value`]);
    const edits = draft.editsAt(statement);
    const line = `const ${variable} = ${read.getText()}${edits.manner.semicolon}`;
    edits.insert(statement.getStart(), `${line}\n${indentAt(edits.text, statement.getStart())}`);
    draft.replace(statement.expression, variable);
    return variable;
  });
  draft.replace(read, name);
}
