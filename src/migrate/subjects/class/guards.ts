import * as ts from 'typescript/ast';
import { accessedName, isAccess, isFunction, nameText, soleResult } from '../../../syntax/nodes';
import { isPure } from '../../reason/effects';
import type { Flow } from '../state/flow';
import type { Group } from '../state/group';

/** What a getter or a method without parameters tests, where it does nothing else and nothing can replace it. */
export function guardsOf({ codebase, study, facts }: Group, owner: ts.ClassLikeDeclaration): Flow['guardOf'] {
  const { file, nameNode } = study.subject;
  const texts = codebase.filesThatSee(file, nameNode.getStart()).map((each) => codebase.text(each));
  const isReplaceable = (name: string): boolean => {
    const word = name.replaceAll('$', '\\$');
    const replacing = new RegExp(`['"]${word}['"]|\\.${word} = `);
    const heir = new RegExp(
      `extends ${study.subject.name.replaceAll('$', '\\$')}\\b[^]*?(?<![.\\w])${word}\\s*[(=]`,
    );
    return texts.some((text) => text.includes(name) && (replacing.test(text) || heir.test(text)));
  };
  const tests = new Map<string, ts.Expression>();
  for (const member of owner.members) {
    const result =
      isFunction(member) &&
      member.parameters.length === 0 &&
      !/\b(async|static)\b|@/.test(
        member
          .getModifiers()
          ?.map((one) => one.getText())
          .join() ?? '',
      )
        ? soleResult(member)
        : undefined;
    const name = nameText(ts.getNameOfDeclaration(member));
    if (result && name && isPure(result) && facts.mentionsGroup(result) && !isReplaceable(name)) {
      tests.set(ts.isGetAccessorDeclaration(member) ? name : `${name}()`, result);
    }
  }
  return (node) => {
    const access = ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : node;
    if (!isAccess(access) || !ts.isThisExpression(access.expression)) return undefined;
    return tests.get(`${accessedName(access)}${access === node ? '' : '()'}`);
  };
}
