import type { Analysis } from './analysis';
import { MOST_FIELDS } from './axis';
import { commentRules } from './comment-rules';
import { listOfFields } from './describe';
import { explain } from './explain';
import type { FactAxis, Facts, Rule } from './facts';
import { findGroups, sharpen, type Group } from './groups';
import { habitRules } from './habit-rules';
import { InputError } from './input-error';
import { nameRules } from './name-rules';
import { RowSpace } from './rows';
import { CONVINCING } from './signals';
import { smellsOf } from './smells';
import { judge } from './verdicts';

/** The most variants that a table of them is still of use for. */
const MOST_VARIANTS = 256;
const FIELDS_WITHOUT_EVIDENCE = 4;

/** The analysis of a subject's best group, where the evidence is strong enough to speak up unasked. */
export function inferFinding(facts: Facts): Analysis | undefined {
  const rules = rulesOf(facts);
  const groups = findGroups(facts, rules, false);
  for (const group of groups) {
    const analysis = analyse(facts, rules, group, groups);
    if (analysis?.confident) return analysis;
  }
  return undefined;
}

/** The analysis that the user asked for: of the given fields, or else of the best group there is. */
export function infer(facts: Facts, fields?: readonly string[]): Analysis {
  if (facts.axes.length < 2) {
    const has =
      facts.axes.length === 0
        ? 'no field'
        : `only one field, ${listOfFields(facts.axes.map((axis) => axis.field))},`;
    throw new InputError(
      `${facts.name} has ${has} that is a flag, a literal union or optional, so there is nothing to combine.`,
    );
  }
  const rules = rulesOf(facts);
  const groups = findGroups(facts, rules, true);
  const chosen = fields && chosenAxes(facts, fields);
  const scoreOf = (axes: readonly FactAxis[]): number =>
    groups.find((group) => group.axes.filter((axis) => axes.includes(axis)).length > 1)?.score ?? 0;
  const tried = chosen
    ? [{ axes: chosen, score: scoreOf(chosen) }]
    : [...groups, { axes: facts.axes.slice(0, FIELDS_WITHOUT_EVIDENCE), score: 0 }];
  let fallback: Analysis | undefined;
  for (const group of tried) {
    const analysis = analyse(facts, rules, group, groups);
    if (analysis?.confident) return analysis;
    fallback ??= analysis;
  }
  if (fallback) return fallback;
  throw new InputError(
    `These fields of ${facts.name} make more than ${MOST_VARIANTS} variants. Choose fewer of them.`,
  );
}

function rulesOf(facts: Facts): Rule[] {
  return [
    ...facts.assumptions.map((rule) => sharpen(rule, facts)),
    ...habitRules(facts),
    ...commentRules(facts),
    ...nameRules(facts.axes),
  ];
}

function chosenAxes({ name, axes }: Facts, fields: readonly string[]): FactAxis[] {
  const unknown = fields.filter((field) => !axes.some((axis) => axis.field === field));
  if (unknown.length > 0) {
    const known = listOfFields(axes.map((axis) => axis.field));
    throw new InputError(
      `${name} has no flag, literal union or optional field called ${listOfFields(unknown)}. It has ${known}.`,
    );
  }
  const chosen = axes.filter((axis) => fields.includes(axis.field));
  if (chosen.length < 2) throw new InputError('A group needs two fields or more.');
  if (chosen.length > MOST_FIELDS)
    throw new InputError(`A group can have ${MOST_FIELDS} fields at most, not ${chosen.length}.`);
  return chosen;
}

function analyse(
  facts: Facts,
  rules: readonly Rule[],
  group: Group,
  groups: readonly Group[],
): Analysis | undefined {
  const space = new RowSpace(group.axes);
  const verdicts = judge(space, facts, rules, MOST_VARIANTS);
  if (!verdicts) return undefined;
  const explanation = explain(space, facts, verdicts);
  const invalid = space.total - space.count(verdicts.valid);
  const guards = verdicts.rules.filter(
    ({ kind, forbids }) =>
      ['assertion', 'throw', 'recheck'].includes(kind) && !space.overlaps(forbids, verdicts.valid),
  );
  // A group that lies wholly in a base type is that type's finding.
  const isOwn = group.axes.some((axis) => !axis.inherited);
  return {
    name: facts.name,
    kind: facts.kind,
    place: facts.place,
    axes: facts.axes.map((axis) => ({
      field: axis.field,
      kind: axis.kind,
      values: axis.values,
      related: group.axes.includes(axis),
    })),
    total: String(space.total),
    invalid: String(invalid),
    ...explanation,
    smells: invalid > 0n ? smellsOf(group.axes, facts, verdicts.rules) : [],
    unseen: facts.unseen,
    groups: groups.map(({ axes }) => axes.map((axis) => axis.field)),
    confident: group.score >= CONVINCING && invalid > 0n && isOwn && verdicts.valid.length > 1,
    support: Math.min(1, group.score / (2 * CONVINCING)),
    worth: {
      leaks: explanation.leaks.length,
      guards: new Set(guards.map(({ evidence }) => evidence.place)).size,
      uses: group.axes.reduce((sum, axis) => sum + (facts.uses.get(axis.field) ?? 0), 0),
    },
  };
}
