import * as ts from 'typescript/ast';
import { isDependency } from '../evidence/index/shapes';
import type { Study } from '../evidence/study';
import { placeOfCrossing } from '../evidence/unseen';
import type { Crossing } from '../evidence/use';
import { suggestedVariants, type VariantChoice } from '../model/analysis';
import type { Blocker } from '../model/plan';
import { RowSpace } from '../model/rows';
import type { Codebase } from '../project/codebase';
import { carrier } from '../syntax/nodes';
import { placeOf } from '../syntax/place';
import { describeRow } from './union/revisions';

/** Whether the user left the rows as they were suggested. */
export function isSuggested({ group, analysis }: Study, variants: readonly VariantChoice[]): boolean {
  const space = new RowSpace(group);
  return space.covers(
    variants.map(({ when }) => when),
    space.from(suggestedVariants(analysis).map(({ when }) => when)),
  );
}

/** The places that build a row which the user unticked. */
export function untickedBlockers({ group, analysis }: Study, variants: readonly VariantChoice[]): Blocker[] {
  const space = new RowSpace(group);
  const unticked = space.subtract(
    space.from(suggestedVariants(analysis).map(({ when }) => when)),
    variants.map(({ when }) => when),
  );
  return analysis.built.flatMap(({ rows, evidence }) => {
    const [row] = space.intersect(space.from(rows), unticked);
    if (!row) return [];
    const reason = `This builds ${describeRow(group, row)}, which is not ticked.`;
    return [
      {
        place: evidence.place,
        reason,
        remedy: 'Tick that row, or change this code so that it does not build it.',
      },
    ];
  });
}

const CROSSINGS: Record<Crossing['through'], string | undefined> = {
  json: 'is serialised or parsed here',
  any: 'passes through a type here that the compiler does not check',
  cast: 'is cast here',
  structural: 'is used as another type with the same fields here',
  reflection: 'has its fields listed, compared or computed here',
  unchecked: 'can be seen by this file, which the compiler does not check',
  library: 'is handed to or from a dependency here',
  value: undefined,
};

/** Whether a crossing can tell a tagged value from a flat one. */
export function seesFields({ through }: Crossing): boolean {
  return CROSSINGS[through] !== undefined;
}

/** The tag style changes values at run time, which code outside the compiler's sight would notice. */
export function crossingBlockers(
  codebase: Codebase,
  { subject }: Study,
  crossings: readonly Crossing[],
): Blocker[] {
  return crossings.filter(seesFields).map((crossing) => ({
    place: crossing.node ? placeOf(crossing.node) : placeOfCrossing(codebase, crossing),
    reason: `A value of \`${subject.name}\` ${CROSSINGS[crossing.through]}, and the tag style would change its fields.`,
    remedy:
      'Use the keep style, which leaves values as they are, or the boundary style, which converts them.',
  }));
}

/** Whether a value is handed to the user's own code under another type, and some code writes a field of that name. */
export function isWrittenUnseen(
  codebase: Codebase,
  { group, uses }: Study,
  crossings: readonly Crossing[],
): boolean {
  const isHandedOver = crossings.some(
    ({ direction, through, node }) =>
      direction === 'out' &&
      /^(any|cast|structural|unchecked)$/.test(through) &&
      !(node && goesToDependency(codebase, node)),
  );
  if (!isHandedOver) return false;
  const names = group.map(({ field }) => field.replaceAll(/\W/g, '\\$&')).join('|');
  const member = `(?:\\.(?:${names})\\b|\\[['"](?:${names})['"]\\])`;
  const write = new RegExp(
    `${member}(?:\\s*(?:[|&?]{2})?|[^=;()\\n]*[}\\]] )=(?![=>])|\\bdelete [^;\\n]*${member}`,
    'g',
  );
  const near = new Set(crossings.map(({ file }) => file));
  const isKnown = (file: string, at: number): boolean =>
    uses.some(
      ({ kind, node }) =>
        kind === 'write' && node.pos <= at && at < node.end && node.getSourceFile().fileName === file,
    );
  return [...codebase.files, ...codebase.uncheckedFiles].some((file) => {
    const text = codebase.text(file);
    const isBlind = near.has(file) && /\w\] = |\bObject\.assign\(|\bReflect\.(set|delete)/.test(text);
    return isBlind || [...text.matchAll(write)].some(({ index }) => !isKnown(file, index));
  });
}

function goesToDependency(codebase: Codebase, node: ts.Node): boolean {
  const call = ts.isExpression(node) ? carrier(node).parent : undefined;
  if (!call || !ts.isCallOrNewExpression(call) || /^(Object|Reflect)\./.test(call.expression.getText()))
    return false;
  const checker = codebase.checkerAt(node);
  const declared = checker?.getResolvedSignature(call).declaration;
  return !declared || isDependency(declared.path);
}
