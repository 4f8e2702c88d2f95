// Before:  switch (event.kind) { case 'open': … }
// After:   switch (event.kind) { case 'open': … case 'close': … }
import * as ts from 'typescript/ast';
import { literalsOf } from '../../checks/states';
import { isAccess, spelling, unwrap } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { gistOf, type Edit } from '../edit';
import { code } from '../report';
import { nameOf } from './declared';

/** A fix adds a case for a member that the union already had. */
export function missingCases(edit: Edit): Suspicion[] {
  return edit.touched.filter(ts.isSwitchStatement).flatMap((statement): Suspicion[] => {
    const isOld = (node: ts.Node): node is ts.SwitchStatement =>
      ts.isSwitchStatement(node) && gistOf(node.expression) === gistOf(statement.expression);
    const old = edit.counterpart(statement, isOld);
    if (!old) return [];
    const known = casesOf(old).map(({ expression }) => gistOf(expression));
    const added = casesOf(statement).filter(({ expression }) => !known.includes(gistOf(expression)));
    const labels = added.map(({ expression }) => expression.getText());
    return added.map((clause) => ({
      added: clause,
      symptom: 'variant',
      word: lastNameIn(clause.expression.getText()),
      // The lines of a new case are all part of this fix.
      lines: clause.getText().split('\n').length,
      diagnose: (scene) => diagnose(old, labels, scene),
    }));
  });
}

function diagnose(
  old: ts.SwitchStatement,
  labels: readonly string[],
  { checker }: Scene,
): Diagnosis | undefined {
  const value = unwrap(old.expression);
  const members = literalsOf(checker.getTypeAtLocation(value));
  const names = members.map(({ member, label }) => member?.name ?? label);
  const forgotten = labels.filter((label) => names.includes(label.replace(/^['"]|['"]$|^[\w$.]+\./g, '')));
  // Where most members are left to the default on purpose, a `never` arm would not have been written.
  const left = members.length - casesOf(old).length - forgotten.length;
  if (forgotten.length === 0 || left > members.length / 4 || !(ts.isIdentifier(value) || isAccess(value)))
    return undefined;
  const { clauses } = old.caseBlock;
  const fallback = clauses.find(ts.isDefaultClause);
  const at = fallback?.getStart() ?? old.end - 1;
  const arm = `break; default: { const unhandled: never = ${value.getText()}; }`;
  const first = gistOf(old).slice(0, gistOf(old).indexOf('{'));
  return {
    kind: 'missing-narrowing',
    name: nameOf(old.expression),
    declaration: old,
    isLoose: (now) => now.includes(first) && !/never|exhaust|unreachable/i.test(now),
    invalidState: `${code(spelling(value))} is ${forgotten.map(code).join(' or ')}, and no case handles it.`,
    weakness: `The switch on ${code(spelling(value))} has no \`never\` arm, so a member without a case compiles.`,
    stricterDesign: 'List every member, and end the switch with a `never` arm.',
    benefit: 'A member without a case is a compile error, now and when the union grows.',
    trial: {
      change: 'a `never` arm',
      rewrites: [
        { file: old.getSourceFile().fileName, start: at, end: fallback?.end ?? at, text: `\n${arm}` },
      ],
      sites: [old],
      codes: [2322],
    },
  };
}

function casesOf({ caseBlock }: ts.SwitchStatement): ts.CaseClause[] {
  return [...caseBlock.clauses].filter(ts.isCaseClause);
}
