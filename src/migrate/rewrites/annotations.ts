// Before:  const idle = { loading: false };
//          function fail(error: string) { return { loading: false, error }; }
// After:   const idle: Request = { loading: false };
//          function fail(error: string): Request { return { loading: false, error }; }
import * as ts from 'typescript/ast';
import {
  carrier,
  constantOf,
  hasModifier,
  isFunction,
  isOperator,
  nameText,
  returnedFrom,
  unwrap,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';
import type { Migration } from '../migration';
import { spreadOnlyLiteral } from '../reason/constants';
import type { LiteralSite } from '../sites';
import { rangeOf } from '../text/expressions';
import { importOf } from './imports';
import { typeUsesOfConstant } from './narrowed-constants';

/** Whether a literal is all that a variable or a function gives, so that it can have the subject's type. */
function canAnnotate(migration: Migration, literal: ts.Expression): boolean {
  const { outline, facts } = migration;
  const isNamed = outline.form !== 'inline' && outline.typeParameters.length === 0;
  return (
    isNamed &&
    holderOf(migration, literal) !== undefined &&
    importOf(facts, literal, outline.name, facts.study.subject.file) !== undefined
  );
}

function annotate(migration: Migration, literal: ts.Expression): void {
  const { draft, outline, facts } = migration;
  const holder = holderOf(migration, literal);
  const name = importOf(facts, literal, outline.name, facts.study.subject.file)?.add(draft, 'type');
  if (!holder || name === undefined || !draft.isFirst(holder, 'annotation')) return;
  const edits = draft.editsAt(holder);
  draft.countSite(literal);
  if (ts.isVariableDeclaration(holder)) {
    typeUsesOfConstant(migration, literal, name);
    return edits.insert(holder.name.end, `: ${name}`);
  }
  const type = hasModifier(holder, ts.SyntaxKind.AsyncKeyword) ? `Promise<${name}>` : name;
  edits.insert(ts.skipTrivia(edits.text, holder.parameters.end) + 1, `: ${type}`);
}

function holderOf(
  { facts }: Migration,
  literal: ts.Expression,
): ts.VariableDeclaration | FunctionNode | undefined {
  const value = carrier(literal);
  const isSubject = (node: ts.Expression, mayBeMissing: boolean): boolean => {
    const type = facts.checkerAt(node)?.getTypeAtLocation(node);
    const present = mayBeMissing ? type?.getNonNullableType() : type;
    const symbol = present?.getAliasSymbol() ?? present?.getSymbol();
    return symbol?.name === facts.study.subject.name;
  };
  const isBuilt = (node: ts.Expression | undefined): boolean => {
    if (!node || ts.isParenthesizedExpression(node)) return node !== undefined && isBuilt(node.expression);
    if (ts.isConditionalExpression(node)) return isBuilt(node.whenTrue) && isBuilt(node.whenFalse);
    if (
      ts.isBinaryExpression(node) &&
      isOperator(node, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken)
    )
      return isBuilt(node.right) && isSubject(node.left, true);
    return (
      facts.study.uses.some((use) => use.kind === 'construction' && use.node === node) ||
      isSubject(node, false)
    );
  };
  const { parent } = value;
  if (ts.isVariableDeclaration(parent))
    return !parent.type && ts.isIdentifier(parent.name) && isBuilt(value) ? parent : undefined;
  const fn = returnedFrom(value);
  const { text } = literal.getSourceFile();
  if (
    !fn?.body ||
    fn.type ||
    text[ts.skipTrivia(text, fn.parameters.end)] !== ')' ||
    text[fn.parameters.pos - 1] !== '(' ||
    fn.asteriskToken
  )
    return undefined;
  const results: (ts.Expression | undefined)[] = ts.isBlock(fn.body) ? [] : [fn.body];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node)) results.push(node.expression);
    return !isFunction(node);
  });
  return results.every(isBuilt) ? fn : undefined;
}

/** A literal with no type at hand has its tags widened to `boolean` or `string`. */
export function keepNarrow(migration: Migration, site: LiteralSite): string {
  const { node, use } = site;
  const { draft, layout, facts } = migration;
  const isFrozen = ts.isAsExpression(node.parent) && node.parent.type.getText() === 'const';
  if (
    use.kind !== 'construction' ||
    use.typedBy !== 'flow' ||
    !ts.isObjectLiteralExpression(node) ||
    isFrozen
  )
    return '';
  const hasOnlyFields = node.properties.every(
    (property) =>
      ts.isSpreadAssignment(property) ||
      facts.study.subject.fields.some(({ name }) => name === nameText(property.name)),
  );
  const ways =
    hasOnlyFields && canAnnotate(migration, node)
      ? (['annotated', 'constant'] as const)
      : (['constant'] as const);
  const definesType = facts.study.group.some(({ source }) => source.declaration.parent === node);
  const way = draft.attempts.pick(
    node,
    layout.discriminant === undefined && !definesType ? ['unannotated', ...ways] : ways,
    'distant',
  );
  if (way === 'annotated') annotate(migration, node);
  return way === 'constant' ? ' as const' : '';
}

/** A constant that gives some of the flags to several literals has them widened too. */
export function narrowBases({ draft, facts }: Migration, { node, parts }: LiteralSite): void {
  for (const part of parts) {
    const base = part.kind === 'spread' && part.of === 'other' ? spreadOnlyLiteral(part.value) : undefined;
    const tags = [...(base?.properties ?? [])]
      .filter(ts.isPropertyAssignment)
      .filter(({ name, initializer }) => {
        const kind = facts.axisOf(nameText(name) ?? '')?.kind;
        const value = unwrap(initializer) === initializer ? constantOf(initializer)?.value : undefined;
        return kind !== undefined && kind !== 'presence' && value !== undefined && value !== null;
      });
    if (!base || tags.length === 0 || ts.isAsExpression(base.parent)) continue;
    if (draft.attempts.pick(base, ['wide', 'narrow'], 'statement') === 'wide')
      draft.attempts.share(node, base);
    else if (draft.isFirst(base, 'narrow'))
      for (const { initializer } of tags) draft.replace(initializer, [rangeOf(initializer), ' as const']);
  }
}
