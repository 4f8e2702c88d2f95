// Before:  job.isRunning = false;
//          job.isDone = true;
//          job.output = output;
// After:   job.status = 'done';
//          job.output = output;
import * as ts from 'typescript/ast';
import type { Part } from '../../evidence/use';
import { accessedName } from '../../syntax/nodes';
import { placeOf } from '../../syntax/place';
import { declarationOf, isConstant } from '../../syntax/scopes';
import { KEEP, type Migration } from '../migration';
import { isPure } from '../reason/effects';
import { outcomesOf, type Site } from '../reason/outcomes';
import { isUnshared } from '../reason/sharing';
import { targetOf, type Run } from '../sites';
import { commentsOf } from '../text/comments';
import type { Code } from '../text/edits';
import { moved, rangeOf } from '../text/expressions';
import { withItsLines } from '../text/lines';
import { isIdentifierName } from '../text/names';
import { choiceCode, objectCode, type Property, type Spot } from '../text/objects';
import { choiceOf, propertiesIn, spotAt, tagChoice, tagFields } from './literal/cases';
import { casesOf, testsOf } from './literal/decide';
import { fit, mergeSpanned, type Refuse } from './literal/fit';
import { wrappedState } from './literal/in-place';
import { keepsOrder } from './literal/order';
import { isReplacedPart, isSpent, type Writing } from './literal/properties';
import { pathTo } from './tag-test';
import { listsStatements } from '../text/statements';

/**
 * Rewrites each run of assignments. Where a check has narrowed the value, the compiler refuses a write of
 * another state: a local value is then replaced, and a shared one is changed with `Object.assign`.
 */
export function rewriteWrites(migration: Migration, runs: readonly Run[]): void {
  const { draft, layout } = migration;
  const { version } = migration.revisions;
  blockPiecemealValues(migration, runs);
  for (const run of runs) {
    if (migration.revisions.version !== version) return;
    const isTagged = layout.discriminant !== undefined;
    const isPlain = isPlainRun(run);
    const repairs =
      isPlain && layout.wrapper === undefined
        ? [...(isUnshared(run) ? ['replace' as const] : []), 'assign' as const]
        : [];
    const way = draft.attempts.pick(run.statements[0] ?? run.node, ['write', ...repairs], 'distant');
    for (const later of run.statements.slice(1)) draft.attempts.share(later, run.statements[0] ?? run.node);
    if (!isTagged && way !== 'replace') {
      if (way === 'assign' && !makesRoomFor(migration, run)) assign(migration, run, [], []);
      continue;
    }
    const refuse = (reason: string, remedy: string): void => {
      if (isTagged) return draft.block(run.node, reason, remedy);
      draft.attempts.giveUp(run.statements[0] ?? run.node, way);
      return migration.revisions.redraft();
    };
    const writing = writingOf(migration, run, refuse);
    if (!writing) continue;
    if (way === 'replace') replace(writing, run);
    else if (layout.wrapper !== undefined && !layout.bare) writeUnderWrapper(writing, run, isPlain);
    else if (way === 'write') writeTag(writing, run);
    else {
      const tags = tagFields(writing).map((field) => ({
        code: () => [`${field}: `, choiceCode(tagChoice(writing, field), spotAt(migration, run.node))],
      }));
      assign(
        migration,
        run,
        tags,
        run.parts.filter((part) => isReplacedPart(migration, part)),
      );
    }
  }
}

/** Turns the writes that give a blank local its state into a `return` of the whole value. */
export function returnCopy(migration: Migration, run: Run, refuse: Refuse): void {
  const writing = writingOf(migration, run, refuse, { ...run, over: 'nothing' });
  if (writing) replaceWithCopy(writing, run, 'return ');
}

export function isPlainRun({ statements }: Run): boolean {
  return statements.length > 0 && statements.every(({ expression }) => isPlainAssignment(expression));
}

/** A union with room for each step of a value that is put together would describe the steps, and not the states. */
function blockPiecemealValues({ draft, facts, revisions }: Migration, runs: readonly Run[]): void {
  const steps = runs.filter(
    (run) => revisions.wasWidenedAt(placeOf(run.node)) && isUnshared(run) && !facts.isPatch(run.over),
  );
  const localOf = ({ over }: Run): ts.Node | undefined =>
    ts.isIdentifier(over) ? declarationOf(over) : undefined;
  for (const run of steps) {
    if (!steps.some((other) => other !== run && localOf(other) === localOf(run))) continue;
    draft.block(
      run.node,
      `\`${run.over.getText()}\` is filled in step by step, through several states that the union leaves out.`,
      'Keep the pieces in variables and build the whole value at the end, or tick those rows.',
    );
  }
}

/** A lone write of data stays as it is where the union can take in the row that it leaves, if only for a moment. */
function makesRoomFor(migration: Migration, run: Run): boolean {
  const { draft, facts, revisions } = migration;
  const [part, ...others] = run.parts;
  if (others.length > 0 || part?.kind !== 'field' || facts.axisOf(part.field)?.kind !== 'presence')
    return false;
  const rows = (outcomesOf(migration, run) ?? []).filter(({ isStray }) => !isStray).map(({ row }) => row);
  if (!revisions.admit(rows, placeOf(run.node))) return false;
  draft.attempts.retry(run.statements[0] ?? run.node, 'write');
  return true;
}

function isPlainAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

function writingOf(migration: Migration, run: Run, refuse: Refuse, site: Site = run): Writing | undefined {
  const { layout } = migration;
  const flags = run.parts.filter((part) => isReplacedPart(migration, part));
  const obstacle =
    layout.bare && layout.wrapper === undefined
      ? 'A plain literal cannot be changed in place.'
      : flags.some(({ value }) => value === 'unknown')
        ? 'A flag is set with a compound assignment.'
        : site === run && flags.length > 0 && isPartOfPatch(migration, run)
          ? 'This sets some of the related fields of a patch, so its state depends on the value that it is laid over.'
          : undefined;
  if (obstacle) {
    refuse(obstacle, KEEP);
    return undefined;
  }
  const outcomes = outcomesOf(migration, site);
  const decision = fit(migration, site, outcomes, refuse);
  if (!decision || !outcomes) return undefined;
  const writing: Writing = { migration, node: run.node, decision, outcomes, hoisted: new Map(), suffix: '' };
  const isSpentFlag = ({ value }: Part): boolean => typeof value === 'string' || isSpent(writing, value);
  const isReadable =
    isPure(run.over) &&
    testsOf(decision).every(
      ({ operand, part }) => isPure(operand) || (part !== undefined && flags.includes(part)),
    );
  const isNeeded =
    site !== run || layout.discriminant === undefined || tagFields(writing).length > 0 || flags.length > 0;
  if (!isNeeded) return layout.wrapper === undefined ? undefined : writing;
  const isStatement = run.statements.length > 0 || isUnusedResult(run.node);
  if (isStatement && isReadable && keepsOrder(migration, decision, run.parts) && flags.every(isSpentFlag))
    return writing;
  if (!mergeSpanned(migration, outcomes)) {
    refuse(
      'Setting the tag here would change what is evaluated, or in which order.',
      'Make each write a statement of its own, with its value in a constant.',
    );
  }
  return undefined;
}

function isPartOfPatch({ facts, layout }: Migration, { over, parts }: Run): boolean {
  const isSet = (name: string): boolean => parts.some((part) => part.kind === 'field' && part.field === name);
  return facts.isPatch(over) && !layout.replaced.every(({ field }) => isSet(field));
}

/** The body of a callback or of a function that is declared to return nothing. */
function isUnusedResult(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isUnusedResult(parent);
  if (!ts.isArrowFunction(parent)) return ts.isVoidExpression(parent);
  const call = parent.parent;
  return (
    parent.type?.getText() === 'void' ||
    (ts.isCallExpression(call) &&
      /(forEach|setTimeout|setInterval|\.on|\.once|addEventListener)$/.test(call.expression.getText()))
  );
}

function writeTag(writing: Writing, run: Run): void {
  const { migration } = writing;
  const { draft, layout } = migration;
  const edits = draft.editsAt(run.node);
  const flags = run.parts.filter((part) => isReplacedPart(migration, part)).map(({ node }) => node);
  if (layout.reusesTag && flags.length < run.statements.length) {
    for (const flag of flags) edits.remove(withItsLines(edits.text, rangeOf(flag.parent)));
    return draft.countSite(run.node);
  }
  const place = flags[0] ?? run.parts[0]?.node ?? run.node;
  const spot = spotAt(migration, place);
  const fields = tagFields(writing);
  const lines = (fields.length > 0 ? fields : [layout.discriminant ?? '']).map((field): Code => {
    const path = `.${pathTo(layout, field).join('.')} = `;
    return [
      rangeOf(run.over),
      path,
      choiceCode(tagChoice(writing, field), { ...spot, before: spot.before + run.over.getText() + path }),
    ];
  });
  const all = flags.length > 0 ? lines : [...lines, rangeOf(place)];
  const isListed = ts.isExpressionStatement(place.parent) && listsStatements(place.parent.parent);
  const readsOldTag =
    testsOf(writing.decision).some(({ part }) => !part) ||
    casesOf(writing.decision).some(({ member }) => !member);
  if (
    fields.length > 1 &&
    (readsOldTag ||
      testsOf(writing.decision).some(
        ({ operand }) => !isPure(operand) || migration.facts.mentionsGroup(operand),
      ))
  ) {
    return draft.block(
      run.node,
      'A nested state is set here from the state before.',
      'Do not nest these variants, or set every flag here.',
    );
  }
  if (all.length > 1 && !isListed)
    draft.replace(place, ['(', all.map((code, at) => [at > 0 ? ', ' : '', code]), ')']);
  else
    draft.replace(
      place,
      all.map((code, at) => [at > 0 ? `${edits.manner.semicolon}\n${spot.indent}` : '', code]),
    );
  for (const flag of flags.slice(1)) edits.remove(withItsLines(edits.text, rangeOf(flag.parent)));
}

function assign(migration: Migration, run: Run, tags: readonly Property[], dropped: readonly Part[]): void {
  const kept = run.statements.filter(({ expression }) => !dropped.some(({ node }) => node === expression));
  const at = Math.max(
    0,
    run.statements.findIndex((statement) => !kept.includes(statement)),
  );
  const properties = kept.flatMap((statement) => propertyOf(statement, run));
  const head = ['Object.assign(', rangeOf(run.over), ', '];
  replaceRun(migration, run, head, (spot) => [objectCode(properties.toSpliced(at, 0, ...tags), spot), ')']);
}

function propertyOf(statement: ts.ExpressionStatement, { statements }: Run): Property[] {
  const { expression } = statement;
  const name = accessedName(targetOf(expression) ?? expression);
  if (!isPlainAssignment(expression) || name === undefined) return [];
  const key = isIdentifierName(name) ? name : JSON.stringify(name);
  const { above, beside } = commentsOf(statement);
  const comments = {
    above: statement === statements[0] ? [] : above,
    beside: statement === statements.at(-1) ? '' : beside,
  };
  return [
    {
      ...comments,
      code: (indent) =>
        expression.right.getText() === key && !/^(is|has)[A-Z]/.test(key)
          ? key
          : [`${key}: `, moved(expression.right, indent)],
    },
  ];
}

function replace(writing: Writing, run: Run): void {
  const { migration } = writing;
  const { draft } = migration;
  const local = ts.isIdentifier(run.over) ? declarationOf(run.over) : undefined;
  if (local && isConstant(local) && draft.isFirst(local, 'let')) {
    draft
      .editsAt(local)
      .replace({ start: local.parent.getStart(), end: local.parent.getStart() + 'const'.length }, 'let');
  }
  replaceWithCopy(writing, run, [rangeOf(run.over), ' = ']);
}

function replaceWithCopy(writing: Writing, run: Run, head: Code): void {
  const spread = { code: () => ['...', rangeOf(run.over)] };
  const choice = choiceOf(writing, (one, spot) =>
    objectCode([spread, ...propertiesIn(writing, partsWithShared(run), one)], spot),
  );
  replaceRun(writing.migration, run, head, (spot) => choiceCode(choice, spot));
}

function writeUnderWrapper(writing: Writing, run: Run, isPlain: boolean): void {
  const { migration } = writing;
  if (!isPlain || run.parts.length < run.statements.length) {
    return migration.draft.block(
      run.node,
      'These writes cannot be gathered into one.',
      'Put the writes of the related fields next to each other.',
    );
  }
  replaceRun(migration, run, [rangeOf(run.over), `.${migration.layout.wrapper} = `], (spot) =>
    wrappedState(writing, run.parts, run.over, spot),
  );
}

function partsWithShared({ statements, parts }: Run): Part[] {
  return statements.flatMap(({ expression: node }): Part[] => {
    const field = accessedName(targetOf(node) ?? node) ?? '';
    const known = parts.find((part) => part.node === node);
    return known
      ? [known]
      : isPlainAssignment(node)
        ? [{ kind: 'field', field, node, value: node.right }]
        : [];
  });
}

function replaceRun(migration: Migration, run: Run, head: Code, value: (spot: Spot) => Code): void {
  const edits = migration.draft.editsAt(run.node);
  const end = (run.statements.at(-1)?.expression ?? run.node).end;
  edits.replace({ start: run.node.getStart(), end }, [
    head,
    value(spotAt(migration, run.node, edits.textOf(head))),
    run.passed.map((statement) => [
      edits.manner.semicolon,
      { start: statement.pos, end: statement.end - Number(statement.getText().endsWith(';')) },
    ]),
  ]);
  migration.draft.countSite(run.node);
}
