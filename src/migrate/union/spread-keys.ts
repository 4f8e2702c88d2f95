import * as ts from 'typescript/ast';
import { namesIn } from '../../evidence/index/parts';
import { Shapes } from '../../evidence/index/shapes';
import type { Study } from '../../evidence/study';
import type { Codebase } from '../../project/codebase';
import { typeAt } from '../../project/node-types';
import { syntaxOf } from '../../syntax/file-syntax';

/** The keys in `{ ...value, status: 'Public' }`. A new discriminant of such a name would be overwritten there. */
export function keysBesideSpreads(codebase: Codebase, { subject, uses }: Study): string[] {
  if (subject.kind === 'useState' || subject.kind === 'parameters') return [];
  const shapes = new Shapes([subject]);
  const files = new Set(uses.map(({ node }) => node.getSourceFile().fileName));
  return [...files]
    .flatMap((file) => codebase.source(file) ?? [])
    .flatMap(({ ast, checker }) =>
      syntaxOf(ast).literals.filter(
        (literal) =>
          namesIn(literal).names.length > 0 &&
          [...literal.properties].some(
            (part) =>
              (ts.isSpreadAssignment(part) || ts.isJsxSpreadAttribute(part)) &&
              shapes.of(typeAt(checker, part.expression)).length > 0,
          ),
      ),
    )
    .flatMap((literal) => namesIn(literal).names);
}
