import * as ts from 'typescript/ast';
import type { Source } from '../project/codebase';
import { syntaxOf } from '../syntax/file-syntax';
import { findClasses } from './class-fields';
import { fetchTypeNodes } from './domain';
import { findObjectTypes } from './object-type';
import { findFlagParameters } from './parameters';
import type { Subject } from './subject';
import { findStateGroups } from './use-state';

const FINDERS: readonly ((source: Source) => Subject[])[] = [
  findObjectTypes,
  findClasses,
  findStateGroups,
  findFlagParameters,
];

/** Everything in a file that can be analysed, in source order, whether or not it deserves a lens. */
export function subjectsIn(source: Source): Subject[] {
  const { types, classes } = syntaxOf(source.ast);
  const annotations = [...types, ...classes]
    .flatMap((holder): readonly ts.Node[] => (ts.isTypeAliasDeclaration(holder) ? [] : [...holder.members]))
    .flatMap(
      (member) =>
        ((ts.isPropertySignatureDeclaration(member) || ts.isPropertyDeclaration(member)) && member.type) ||
        [],
    );
  fetchTypeNodes(annotations, source.checker);
  return FINDERS.flatMap((find) => find(source)).sort((a, b) => a.nameNode.pos - b.nameNode.pos);
}
