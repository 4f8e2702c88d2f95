// Before:  items.splice(this.selected, 1);
// After:   if (this.selected !== -1) items.splice(this.selected, 1);
import * as ts from 'typescript/ast';
import { declarationsOf } from '../../evidence/index/symbols';
import {
  calleeName,
  constantOf,
  isFunction,
  isOperator,
  nameText,
  returnedFrom,
  spelling,
  unwrap,
} from '../../syntax/nodes';
import { constantInitializer } from '../../syntax/scopes';
import { lastNameIn } from '../cause';
import type { Diagnosis, Scene } from '../diagnosis';
import { descendants } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { declaredBy, isDeclared, isField, nameOf } from './declared';
import type { Guard, Unguarded } from './guard';
import { useOf } from './uses';

const SEARCH = /^(indexOf|lastIndexOf|findIndex|findLastIndex|search)$/;

/** The guard tests for `-1` or `''`, and the old code did use that value for "none". */
export function sentinel({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  const none = testedFor(guard);
  if (none === undefined) return undefined;
  const isNone = (node: ts.Expression | undefined): boolean => !!node && constantOf(node)?.value === none;
  const source = unwrap(constantInitializer(value) ?? value);
  const isCall = ts.isCallExpression(source);
  const callee = isCall ? declarationsOf(source.expression, checker).find(isFunction) : undefined;
  const declaration = callee ?? declaredBy(value, checker);
  // A test for truth on a parameter or a local is most often about empty input.
  if (
    !declaration ||
    (guard.kind === 'truth' && !(isField(declaration) && ts.isCallExpression(useOf(value))))
  )
    return undefined;

  const isGiven = callee
    ? descendants(callee).some(
        (node) => ts.isExpression(node) && returnedFrom(node) === callee && isNone(node),
      )
    : isCall
      ? none === -1 && SEARCH.test(calleeName(source) ?? '')
      : [declaration, value].some((node) =>
          givenTo(lastNameIn(spelling(value)), node.getSourceFile()).some(isNone),
        );
  if (!isGiven) return undefined;
  const [name, shown, base] = [nameOf(declaration), none === '' ? "''" : none, typeof none];
  const typed = declaration.type;
  return {
    kind: 'sentinel',
    name,
    declaration,
    invalidState: `${code(spelling(value))} is \`${shown}\`, which means "none", and ${code(useOf(value).getText())} takes it for a real value.`,
    weakness: `"None" is spelled \`${shown}\`, which is a \`${base}\` like any other.`,
    stricterDesign: `Let ${code(name)} be \`${base} | undefined\`, with \`undefined\` for "none".`,
    benefit: 'A use that forgets the "none" case does not compile.',
    trial: {
      change: `${code(name)} typed as \`${base} | undefined\``,
      rewrites: typed
        ? [rewrite(typed, `${typed.getText()} | undefined`)]
        : [rewrite(value, `(${value.getText()} as ${base} | undefined)`)],
      options: { strictNullChecks: true },
      sites: [useOf(value)],
    },
  };
}

function testedFor(guard: Guard): -1 | '' | undefined {
  if (guard.kind !== 'bound') return guard.kind === 'truth' ? '' : undefined;
  const isSign = isOperator(guard.node, ts.SyntaxKind.LessThanToken, ts.SyntaxKind.GreaterThanEqualsToken);
  if (guard.limit === -1 || (guard.limit === 0 && isSign)) return -1;
  return guard.limit === '' ? '' : undefined;
}

/** The values that a file gives to whatever has a name. */
function givenTo(name: string, file: ts.SourceFile): (ts.Expression | undefined)[] {
  return descendants(file).flatMap((node) => {
    if (isDeclared(node) || ts.isPropertyAssignment(node))
      return nameText(node.name) === name ? [node.initializer] : [];
    const isWrite = ts.isBinaryExpression(node) && isOperator(node, ts.SyntaxKind.EqualsToken);
    return isWrite && lastNameIn(spelling(node.left)) === name ? [node.right] : [];
  });
}
