import type { Smell, SmellId } from './analysis';
import { listOfFields } from './describe';
import type { FactAxis, Facts, Rule } from './facts';
import { roleOf } from './vocabulary';

/** Names the familiar patterns in a group of dependent fields. */
export function smellsOf(group: readonly FactAxis[], facts: Facts, rules: readonly Rule[]): Smell[] {
  const fields = (axes: readonly FactAxis[]): string => listOfFields(axes.map((axis) => axis.field));
  const tags = group.filter((axis) => axis.kind === 'tag' && roleOf(axis.field).role !== 'error');
  const flags = group.filter((axis) => axis.kind === 'flag');
  const optionals = group.filter(
    (axis) => axis.kind === 'presence' || (axis.optional && !flags.includes(axis)),
  );
  const verdicts = flags.filter((axis) => roleOf(axis.field).role === 'success');
  const [tag] = tags;
  const smells: Smell[] = [];
  const add = (id: SmellId, text: string, at: Pick<Smell, 'place'> | undefined): void => {
    if (at && !smells.some((smell) => smell.id === id)) smells.push({ id, text, place: at.place });
  };

  const siblings = optionals.filter((axis) => axis !== tag);
  if (tag && siblings.length > 0) {
    add(
      'status-with-optionals',
      `A status with optional siblings: ${fields([tag])} decides on ${fields(siblings)}`,
      tag,
    );
  }
  if (flags.length > 1)
    add('parallel-booleans', `Parallel booleans: ${fields(flags)} describe one state`, flags[0]);
  if (verdicts.length > 0 && optionals.length > 0) {
    add('result-shape', `A result shape: ${fields(verdicts)} decides on ${fields(optionals)}`, verdicts[0]);
  } else if (!tag && flags.length === 0) {
    add(
      'result-shape',
      `Optional fields and no tag: ${fields(optionals)} depend on each other`,
      optionals[0],
    );
  } else if (flags.length === 1 && optionals.length > 0) {
    add(
      'gating-flag',
      `A flag that gates other fields: ${fields(flags)} decides on ${fields(optionals)}`,
      flags[0],
    );
  }
  for (const { kind, evidence } of rules) {
    if (evidence.kind === 'comment')
      add('commented-rule', 'A comment states a rule that the type does not', evidence);
    if (kind === 'recheck')
      add('recheck-after-tag', `A null check after the tag: ${evidence.text}`, evidence);
  }
  for (const smell of facts.smells) {
    if (smell.fields.every((field) => group.some((axis) => axis.field === field)))
      add(smell.id, smell.text, smell);
  }
  return smells;
}
