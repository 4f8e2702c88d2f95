import * as ts from 'typescript/ast';
import type { Study } from '../../../evidence/study';
import { constantOf, isOperator, unwrap } from '../../../syntax/nodes';

const TIMER = /^((window|globalThis)\.)?(set(Timeout|Interval|Immediate)|requestAnimationFrame)$/;

/** The fields of a class that hold a timer, a new object or nothing. */
export function fieldsOfHandles({ group, uses }: Study): Set<string> {
  const isGivenHandles = (field: string): boolean =>
    uses.every(
      (use) =>
        use.kind !== 'write' ||
        use.parts.every((part) => part.kind === 'field' && part.field !== field) ||
        (ts.isBinaryExpression(use.node) &&
          isOperator(use.node, ts.SyntaxKind.EqualsToken) &&
          isHandleOrNone(use.node.right)),
    );
  const fields = group.filter(
    ({ field, source: { declaration } }) =>
      ts.isPropertyDeclaration(declaration) &&
      (!declaration.initializer || isHandleOrNone(declaration.initializer)) &&
      isGivenHandles(field),
  );
  return new Set(fields.map(({ field }) => field));
}

function isHandleOrNone(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  const constant = constantOf(value);
  return constant ? (constant.value ?? undefined) === undefined : ts.isNewExpression(value) || isTimer(value);
}

function isTimer(value: ts.Expression): boolean {
  if (!ts.isCallExpression(value)) return false;
  const callee = value.expression;
  return ts.isPropertyAccessExpression(callee) && callee.name.text === 'unref'
    ? isTimer(callee.expression)
    : TIMER.test(callee.getText());
}
