import * as ts from 'typescript/ast';
import type { Study } from '../../../evidence/study';
import type { Blocker } from '../../../model/plan';
import type { Codebase } from '../../../project/codebase';
import { syntaxOf } from '../../../syntax/file-syntax';
import { accessedName, calleeName, isAccess, nameText, unwrap } from '../../../syntax/nodes';
import { placeOf } from '../../../syntax/place';
import { KEEP } from '../../migration';

/** Whether a type is that of a component's props. */
export function isProps({ subject, uses }: Pick<Study, 'subject' | 'uses'>): boolean {
  const isInJsx = uses.some(({ kind, node }) => kind === 'construction' && ts.isJsxAttributes(node));
  return isInJsx || (/(Props|\.props)$/.test(subject.name) && subject.file.endsWith('x'));
}

/** The places that give or read a flag by its name alone, which React allows and the compiler does not follow. */
export function propBlockers(codebase: Codebase, study: Study): Blocker[] {
  if (!isProps(study)) return [];
  const flags = study.group.filter(({ kind }) => kind === 'flag').map(({ field }) => field);
  const indexed = new Set(study.uses.flatMap((use) => (use.kind === 'write' ? [] : [use.node])));
  const near = new Set([study.subject.file, ...study.uses.map(({ node }) => node.getSourceFile().fileName)]);
  const blockers: Blocker[] = [];
  const refuse = (node: ts.Node, reason: string): void =>
    void blockers.push({ place: placeOf(node), reason, remedy: KEEP });
  // An element can be cloned or inspected by code that never names its component.
  for (const file of codebase.files) {
    const text = codebase.text(file);
    const mayTouch =
      (near.has(file) || /\b(cloneElement|Children|isValidElement)\b/.test(text)) &&
      flags.some((flag) => text.includes(flag));
    const source = mayTouch ? codebase.source(file) : undefined;
    if (!source) continue;
    const { literals, members } = syntaxOf(source.ast);
    for (const literal of literals.filter(ts.isObjectLiteralExpression)) {
      const flag = literal.properties
        .map((property) => nameText(ts.getNameOfDeclaration(property)))
        .find((name) => flags.includes(name ?? ''));
      if (!flag) continue;
      if (near.has(file) && holderName(literal) === 'defaultProps')
        refuse(literal, `\`defaultProps\` fills in \`${flag}\` on its own, whatever the other flags are.`);
      if (ts.isCallExpression(literal.parent) && calleeName(literal.parent) === 'cloneElement')
        refuse(literal, `\`cloneElement\` may lay \`${flag}\` over an element of this component.`);
    }
    for (const site of flags.flatMap((flag) => members.get(flag) ?? []).filter(isAccess)) {
      const props = unwrap(site.expression);
      const isOfElement =
        accessedName(props) === 'props' && isAccess(props) && !ts.isThisExpression(props.expression);
      if (isOfElement && !indexed.has(site))
        refuse(site, `This may read \`${accessedName(site)}\` from an element of this component.`);
    }
  }
  return blockers;
}

function holderName({ parent }: ts.Node): string | undefined {
  if (ts.isBinaryExpression(parent)) return accessedName(parent.left);
  return ts.isPropertyDeclaration(parent) ? nameText(parent.name) : undefined;
}
