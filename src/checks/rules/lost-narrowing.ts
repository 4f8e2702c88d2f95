// Before:  const { phase, ...rest } = job;  if (phase === 'done') show((rest as Done).result);
// After:   const { phase } = job;           if (phase === 'done') show(job.result);
import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { rangeOf } from '../../migrate/text/expressions';
import { withItsLines } from '../../migrate/text/lines';
import type { TextEdit } from '../../model/plan';
import type { Source } from '../../project/codebase';
import { conditionsAt } from '../../syntax/conditions';
import { syntaxOf } from '../../syntax/file-syntax';
import { contains, isAccess, isCast, nameText, spelling, wrapped } from '../../syntax/nodes';
import { isConstant, referencesTo } from '../../syntax/scopes';
import { replacing, type Hit, type Proposal } from '../check';
import { listed, requiredOf, typeOfField, unionOf, type Union } from '../states';

interface Loss {
  readonly element: ts.BindingElement;
  /** Its uses under a test of the discriminant. */
  readonly uses: readonly ts.Identifier[];
}

export function lostNarrowing({ ast, checker }: Source): Hit[] {
  const elements = [...syntaxOf(ast).members.values()].flat().filter(ts.isBindingElement);
  const patterns = new Set(elements.map(({ parent }) => parent).filter(ts.isObjectBindingPattern));
  return [...patterns].flatMap((pattern): Hit[] => {
    const cause = causeIn(pattern);
    const union = cause === undefined ? undefined : unionOf(checker.getTypeAtLocation(pattern), checker);
    if (!union) return [];
    const tests = testsOf(pattern, union.tag);
    const isUnderTest = (use: ts.Node): boolean =>
      conditionsAt(use, 'file').some((condition) =>
        tests.some((test) => contains(condition.kind === 'test' ? condition.test : condition.value, test)),
      );
    const losses = pattern.elements.flatMap((element): Loss[] => {
      if (keyOf(element) === union.tag || !variesIn(union, element, checker)) return [];
      const declared = checker.getTypeAtLocation(element);
      const uses = referencesTo(element).filter(
        (use) =>
          isUnderTest(use) &&
          needsNarrowing(use, element) &&
          (!!element.dotDotDotToken || checker.getTypeAtLocation(use) === declared),
      );
      return uses.length > 0 ? [{ element, uses }] : [];
    });
    if (losses.length === 0) return [];
    const names = listed(losses.map(({ element }) => nameText(element.name) ?? ''));
    const message = `Because of ${cause}, a test of \`${union.tag}\` does not narrow ${names}.`;
    return [{ node: pattern, level: 'warning', message, fixes: () => readFromWhole(pattern, losses) }];
  });
}

/** The compiler keeps the link only between constants of one destructuring that have no default. */
function causeIn({ parent, elements }: ts.ObjectBindingPattern): string | undefined {
  if (elements.length > 1) {
    if (ts.isVariableDeclaration(parent) && !isConstant(parent)) return '`let`';
    if (elements.some(({ dotDotDotToken }) => dotDotDotToken)) return 'the rest element';
    if (elements.some(({ initializer }) => initializer)) return 'the default';
  }
  const isAsserted = (element: ts.BindingElement): boolean =>
    referencesTo(element).some((use) => ts.isNonNullExpression(use.parent) || isCast(use.parent));
  const mayBeEarly =
    wholeOf(parent) !== undefined && /\w!|\bas\b/.test(parent.parent.parent.parent.getText());
  return mayBeEarly && elements.some(isAsserted) ? 'the destructuring before it' : undefined;
}

/** The variable that is destructured. */
function wholeOf(holder: ts.Node): string | undefined {
  const isNamed =
    ts.isVariableDeclaration(holder) && holder.initializer && ts.isIdentifier(holder.initializer);
  return isNamed ? nameText(holder.initializer) : undefined;
}

/** The reads of the discriminant that come after a destructuring: from it, or from the whole. */
function testsOf(pattern: ts.ObjectBindingPattern, tag: string): ts.Node[] {
  const reads = (syntaxOf(pattern.getSourceFile()).members.get(tag) ?? []).filter(
    (read) =>
      isAccess(read) && read.pos > pattern.pos && spelling(read.expression) === wholeOf(pattern.parent),
  );
  return [...reads, ...pattern.elements.filter((element) => keyOf(element) === tag).flatMap(referencesTo)];
}

function keyOf(element: ts.BindingElement): string | undefined {
  return element.dotDotDotToken ? undefined : nameText(element.propertyName ?? element.name);
}

function variesIn({ variants }: Union, element: ts.BindingElement, checker: Checker): boolean {
  const key = keyOf(element);
  if (key === undefined) return new Set(variants.map(({ type }) => requiredOf(type).sort().join())).size > 1;
  const types = variants.flatMap(({ type }): Type[] => [typeOfField(type, key, checker) ?? []].flat());
  // A default already stands in for the variants that lack the field.
  const present = types.map((type) =>
    checker.typeToString(element.initializer ? type.getNonNullableType() : type),
  );
  return new Set(present.filter((text) => text !== 'never')).size > 1;
}

/** A rest that is only passed on whole loses nothing that the code wants. */
function needsNarrowing(use: ts.Identifier, element: ts.BindingElement): boolean {
  return !element.dotDotDotToken || isCast(use.parent) || isAccess(wrapped(use).parent);
}

function readFromWhole(pattern: ts.ObjectBindingPattern, losses: readonly Loss[]): Proposal[] {
  const { parent, elements } = pattern;
  if (!ts.isVariableDeclaration(parent)) return [];
  const start = parent.parent.getStart();
  if (!(parent.parent.flags & ts.NodeFlags.Const)) {
    return [
      { title: 'Destructure with const', edits: [{ start, end: start + 'let'.length, text: 'const' }] },
    ];
  }
  const whole = wholeOf(parent);
  const isPlain = ({ element, uses }: Loss): boolean =>
    !element.initializer &&
    uses.every((use) =>
      element.dotDotDotToken ? isAccess(wrapped(use).parent) : !ts.isShorthandPropertyAssignment(use.parent),
    );
  if (whole === undefined || !losses.every(isPlain)) return [];
  const edits: TextEdit[] = losses.flatMap(({ element, uses }) =>
    uses.map((use) => replacing(wrapped(use), element.dotDotDotToken ? whole : `${whole}.${keyOf(element)}`)),
  );
  const unused = losses
    .filter(({ element, uses }) => referencesTo(element).length === uses.length)
    .map(({ element }) => element);
  const kept = elements.filter((element) => !unused.includes(element));
  // A field that leaves the pattern would turn up in its rest.
  if (kept.length === 0)
    edits.push({ ...withItsLines(pattern.getSourceFile().text, rangeOf(parent.parent.parent)), text: '' });
  else if (unused.length > 0 && !kept.some(({ dotDotDotToken }) => dotDotDotToken))
    edits.push(replacing(pattern, `{ ${kept.map((element) => element.getText()).join(', ')} }`));
  return [{ title: `Read the data from ${whole}, which is narrowed`, edits }];
}
