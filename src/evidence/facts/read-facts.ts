import * as ts from 'typescript/ast';
import type { Evidence } from '../../model/analysis';
import type { FactAxis, Facts } from '../../model/facts';
import { mayBeNullish } from '../../subjects/domain';
import type { Subject } from '../../subjects/subject';
import { commentsOn, placeOf } from '../../syntax/place';
import type { FieldAxis } from '../study';
import type { Use } from '../use';
import { AssumptionReader } from './assumptions';
import { MoveReader } from './moves';
import { Parts } from './parts';
import type { Typing } from './typing';

export interface Sources {
  readonly axes: readonly FieldAxis[];
  readonly uses: readonly Use[];
  readonly testUses: readonly Use[];
  readonly unseen: readonly Evidence[];
}

/** Reduces a subject's uses to the plain data that the verdicts rest on. */
export function readFacts(
  subject: Subject,
  { axes, uses, testUses, unseen }: Sources,
  typing: Typing,
): Facts {
  const fields = new Set(axes.map((axis) => axis.field));
  typing.fetch(
    uses
      .flatMap((use) => ('parts' in use ? use.parts : []))
      .flatMap((part) =>
        part.kind === 'field' && fields.has(part.field) && typeof part.value !== 'string' ? [part.value] : [],
      ),
  );
  const parts = new Parts(subject, axes, uses, typing);
  const testParts = testUses.length > 0 ? new Parts(subject, axes, [...uses, ...testUses], typing) : parts;
  const reads = uses.filter((use) => use.kind === 'read');
  const assumptions = new AssumptionReader(axes, parts.tests, typing).read(reads);
  return {
    name: subject.name,
    kind: subject.kind,
    place: placeOf(subject.nameNode),
    comment: subject.kind === 'useState' ? '' : commentsOn(subject.declaration),
    isParameterType: ts.isParameterDeclaration(subject.declaration.parent),
    axes: axes.map(factAxis),
    moves: new MoveReader(subject, parts, typing, fields).read(uses),
    testMoves: new MoveReader(subject, testParts, typing, fields).read(testUses),
    assumptions: assumptions.rules,
    smells: [...axes.flatMap(smellsOfAxis), ...assumptions.smells],
    unseen,
    uses: countUses(uses),
  };
}

function factAxis({ field, kind, values, source }: FieldAxis): FactAxis {
  const { declaration, domain, inherited } = source;
  const optional = kind === 'presence' || mayBeNullish(domain);
  return {
    field,
    kind,
    values,
    optional,
    inherited,
    place: placeOf(declaration),
    comment: commentsOn(declaration),
  };
}

function smellsOfAxis({ field, kind, values, sentinel, source }: FieldAxis): Facts['smells'] {
  const at = { fields: [field], place: placeOf(source.declaration) };
  if (sentinel !== undefined) {
    return [
      {
        ...at,
        id: 'sentinel',
        text: `A sentinel: \`${sentinel || "''"}\` in \`${field}\` stands for "none"`,
      },
    ];
  }
  const text = `A status typed as \`string\`: \`${field}\` only takes ${values.length} values`;
  return kind === 'tag' && source.domain.kind === 'string' ? [{ ...at, id: 'stringly-status', text }] : [];
}

function countUses(uses: readonly Use[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const use of uses) {
    const fields =
      'parts' in use ? use.parts.flatMap((part) => (part.kind === 'field' ? [part.field] : [])) : [use.field];
    for (const field of fields) counts.set(field, (counts.get(field) ?? 0) + 1);
  }
  return counts;
}
