import * as ts from 'typescript/ast';
import { accessedName, hasModifier, isAccess, isFunction, nameText, soleResult } from '../../../syntax/nodes';
import { isPure } from '../../reason/effects';
import type { Knowledge } from '../state/flow';
import type { Group } from '../state/group';
import { decoratorOf } from './obstacles';

/** What a getter or a method without parameters tests, where it does nothing else and nothing can replace it. */
export function guardsOf(group: Group, owner: ts.ClassLikeDeclaration): Knowledge['guardOf'] {
  const tests = new Map<string, ts.Expression>();
  for (const member of owner.members) {
    const isPlain =
      !decoratorOf(member) &&
      ![ts.SyntaxKind.AsyncKeyword, ts.SyntaxKind.StaticKeyword].some((kind) => hasModifier(member, kind));
    const result =
      isPlain && isFunction(member) && member.parameters.length === 0 ? soleResult(member) : undefined;
    const name = nameText(ts.getNameOfDeclaration(member));
    if (result && name && isPure(result) && group.facts.mentionsGroup(result) && !group.isReplaceable(name)) {
      tests.set(ts.isGetAccessorDeclaration(member) ? name : `${name}()`, result);
    }
  }
  return (node) => {
    const access = ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : node;
    if (!isAccess(access) || !ts.isThisExpression(access.expression)) return undefined;
    return tests.get(`${accessedName(access)}${access === node ? '' : '()'}`);
  };
}
