import * as ts from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { indexMembers } from '../evidence/index/member-uses';
import { namesIn, partsOf } from '../evidence/index/parts';
import { Shapes } from '../evidence/index/shapes';
import type { Study } from '../evidence/study';
import type { Construction, Part, Use } from '../evidence/use';
import { wordPattern } from '../evidence/words';
import type { Codebase, Source } from '../project/codebase';
import type { Subject } from '../subjects/subject';
import { syntaxOf } from '../syntax/file-syntax';
import { carrier, wrapped } from '../syntax/nodes';

/** A study with the uses that only a migration cares about, and the files in which they can be. */
export interface Adopted {
  readonly study: Study;
  readonly files: readonly string[];
}

/**
 * A literal with no annotation has a type of its own, so the index does not tie its readers to the subject. They
 * must change with it, as must a copy that is made with a spread and never gets the subject's type.
 */
export function adoptRelatives(codebase: Codebase, study: Study, holding: readonly string[]): Adopted {
  const known = new Set(study.uses.map(({ node }) => node));
  const fields = new Set(study.group.map(({ field }) => field));
  const mentionsField = wordPattern([...fields]);
  const sourcesIn = (files: readonly string[]): Source[] =>
    files.flatMap((file) =>
      /\.[cm]?tsx?$/.test(file) && mentionsField.test(codebase.text(file))
        ? (codebase.source(file) ?? [])
        : [],
    );
  const shapes = new Shapes([study.subject]);
  const copies = sourcesIn(holding).flatMap((source) => copiesIn(source, study, shapes, known));
  const uses = [...study.uses.map(asBuilt), ...copies];
  const loose = uses.filter(hasOwnType);
  if (loose.length === 0) return { study, files: [] };

  const files = [
    ...new Set(
      loose.flatMap(({ node }) => codebase.filesThatSee(node.getSourceFile().fileName, node.getStart())),
    ),
  ];
  const twins = new Shapes(loose.map((use) => twinOf(study.subject, use)));
  const found: Use[] = [];
  for (const source of sourcesIn(files)) {
    indexMembers(source, fields, twins, (_, use) => {
      if (!known.has(use.node)) found.push(use);
      known.add(use.node);
    });
  }
  const asWhole = (part: Part): Part => {
    if (part.kind !== 'spread' || part.of !== 'other') return part;
    const type = codebase.checkerAt(part.node)?.getTypeAtLocation(part.value);
    const isTwin = twins.of(type).some(({ fit, without }) => fit !== 'partial' && without.length === 0);
    return isTwin && !type?.isUnionType() ? { ...part, of: 'subject' } : part;
  };
  const all = uses.map((use) => ('parts' in use ? { ...use, parts: use.parts.map(asWhole) } : use));
  return { study: { ...study, uses: [...all, ...found] }, files };
}

/** The context of a callback's result is its own type, which seems to lack whatever it lays over a spread. */
function asBuilt(use: Use): Use {
  if (use.kind !== 'construction' || !use.without) return use;
  const value = ts.isExpression(use.node) ? carrier(use.node) : use.node;
  // After `??`, a literal has the type of the left side as its context, which nothing holds it to.
  if (
    use.typedBy === 'context' &&
    ts.isBinaryExpression(value) &&
    ts.isVariableDeclaration(value.parent) &&
    !value.parent.type
  )
    return { ...use, typedBy: 'flow' };
  const without = use.without.filter(
    (field) => !use.parts.some((part) => part.kind === 'field' && part.field === field),
  );
  return without.length < use.without.length ? { ...use, without, typedBy: 'flow' } : use;
}

function hasOwnType(use: Use): use is Construction {
  if (use.kind !== 'construction' || !ts.isObjectLiteralExpression(use.node)) return false;
  return use.typedBy === 'flow' || ts.findAncestor(wrapped(use.node), isSatisfied) !== undefined;

  function isSatisfied(node: ts.Node): boolean | 'quit' {
    return ts.isSatisfiesExpression(node) || (ts.isStatement(node) && 'quit');
  }
}

/** The subject, as if a literal's own properties declared its fields. */
function twinOf(subject: Subject, { parts }: Construction): Subject {
  const fields = subject.fields.flatMap((field) => {
    const own = parts.findLast((part) => part.kind === 'field' && part.field === field.name);
    return own ? [{ ...field, inherited: false, optional: false, declaration: own.node }] : [];
  });
  return { ...subject, fields };
}

/** `{ ...state, loading: true }`, where nothing but a type parameter says what it is. */
function copiesIn(source: Source, study: Study, shapes: Shapes, known: ReadonlySet<ts.Node>): Construction[] {
  const { checker, ast } = source;
  const { subject, group } = study;
  const bound = (type: Type): Type | undefined =>
    type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : type;
  const isWhole = (value: ts.Expression): boolean =>
    shapes.of(bound(checker.getTypeAtLocation(value))).some(({ fit }) => fit !== 'partial');
  return syntaxOf(ast).literals.flatMap((node): Construction[] => {
    if (!ts.isObjectLiteralExpression(node) || known.has(node)) return [];
    const { names, isOpen } = namesIn(node);
    const isMerge = node.properties.filter(ts.isSpreadAssignment).length > 1;
    if (!isOpen || !(isMerge || group.some(({ field }) => names.includes(field)))) return [];
    const spreads = [...node.properties]
      .filter(ts.isSpreadAssignment)
      .filter((one) => isWhole(one.expression));
    const context = spreads.length > 0 ? checker.getContextualType(node) : undefined;
    const isFree = !context || context.isTypeParameter() || context.getSymbol()?.name === '__object';
    if (spreads.length === 0 || !isFree) return [];
    const parts = partsOf(node, { subject, shapes, checker }).map((part): Part =>
      part.kind === 'spread' && spreads.some((one) => one === part.node) ? { ...part, of: 'subject' } : part,
    );
    const changesState = parts.some((part) =>
      part.kind === 'spread' ? part.of === 'partial' : group.some(({ field }) => field === part.field),
    );
    return changesState ? [{ kind: 'construction', node, parts, typedBy: 'flow' }] : [];
  });
}
