// Before:  switch (job.phase) { … default: return assertNever(job.phase); }
// After:   switch (job.phase) { … default: return assertNever(job); }
import * as ts from 'typescript/ast';
import type { Codebase } from '../../../project/codebase';
import { isAccess } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import { worldsAt } from '../../reason/worlds-at';
import { rangeOf } from '../../text/expressions';
import { block, quoted } from '../../text/manner';
import { importOf } from '../imports';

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
 * After the last state, a value is `never` as a whole, and has no tag to read. A check that cannot run gets
 * the value itself. Other code reads the tag by its key, which the compiler allows on `never`.
 */
export function repairExhaustedReads(migration: Migration): void {
  const { draft, facts, inUnion } = migration;
  for (const { node, axis, owner } of facts.reads.values()) {
    if (axis.kind !== 'tag' || !isAccess(node) || !isPure(node)) continue;
    const isExhausted = worldsAt({ ...migration, inUnion: true }, node, [node], () => true)?.length === 0;
    if (!isExhausted || draft.attempts.pick(node, ['field', 'exhausted'], 'statement') === 'field') continue;
    const isCheck = ts.isCallExpression(node.parent) || /\bnever\b/.test(node.parent.getText());
    if (inUnion && isCheck) draft.replace(node, rangeOf(owner));
    else if (ts.isPropertyAccessExpression(node)) readByKey(migration, [node]);
  }
}

export function readByKey({ draft }: Migration, reads: Iterable<ts.PropertyAccessExpression>): void {
  for (const read of reads) {
    const key = quoted(read.name.text, draft.editsAt(read).manner);
    draft.replace(read, [rangeOf(read.expression), read.questionDotToken ? '?.' : '', `[${key}]`]);
  }
}
