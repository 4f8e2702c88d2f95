import type { FactAxis, Facts, Rule } from './facts';
import { Links } from './links';
import { explore, rowsOf, stepsIn } from './reach';
import { RowSpace } from './rows';
import { CONVINCING } from './signals';

export interface Group {
  readonly axes: readonly FactAxis[];
  /** The score of its best link. */
  readonly score: number;
}

/** The most fields that a suggested group takes in. */
const MOST_SUGGESTED = 10;
/** Once some fields are known to depend on each other, less is needed for another to join them. */
const JOINING = 0.5;
const SMALL = 8;
const CORROBORATION = 0.08;
const MOST_CORROBORATION = 0.25;
const WORTH_SHOWING = 0.3;

/** The groups that are convincing, the best first. With `orBest`, the most likely one where none is. */
export function findGroups(facts: Facts, rules: readonly Rule[], orBest: boolean): Group[] {
  const links = new Links(facts, rules);
  const scored = links
    .candidates()
    .map((axes) => ({ axes, score: links.score(axes) }))
    .map((link, _, all) => ({ ...link, score: link.score + corroboration(link, all, facts) }))
    .sort((a, b) => b.score - a.score);
  const convincing = scored.filter(({ score }) => score >= CONVINCING);
  const cores =
    convincing.length > 0 || !orBest
      ? convincing
      : scored.slice(0, 1).filter(({ score }) => score >= WORTH_SHOWING);

  const taken = new Set<FactAxis>();
  return cores.flatMap((core): Group[] => {
    if (core.axes.some((axis) => taken.has(axis))) return [];
    const members = new Set(core.axes);
    const join = (more: readonly FactAxis[]): void => {
      const added = more.filter((axis) => !members.has(axis));
      if (members.size + added.length > MOST_SUGGESTED || added.some((axis) => taken.has(axis))) return;
      for (const axis of added) members.add(axis);
    };
    // A set visits what is added to it during the loop, so this follows links from each new member too.
    for (const member of members) {
      for (const link of convincing) if (link.axes.includes(member)) join(link.axes);
    }
    const settled = [...members];
    const weaker = facts.axes
      .filter((axis) => !members.has(axis) && !taken.has(axis))
      .map((axis) => ({ axis, score: Math.max(...settled.map((member) => links.score([member, axis]))) }))
      .filter(({ score }) => score >= Math.min(JOINING, core.score));
    for (const { axis } of weaker.sort((a, b) => b.score - a.score)) join([axis]);
    for (const axis of facts.axes) {
      if (!members.has(axis) && members.size < MOST_SUGGESTED && links.settles([...members], axis))
        join([axis]);
    }
    for (const axis of members) taken.add(axis);
    return [{ axes: facts.axes.filter((axis) => members.has(axis)), score: core.score }];
  });
}

/** In a small type, several fair links around the same fields are less likely to be chance than one. */
function corroboration(link: Group, all: readonly Group[], { axes }: Facts): number {
  if (link.score < JOINING || link.score >= CONVINCING || axes.length > SMALL) return 0;
  const nearby = all.filter(
    ({ axes: fields, score }) => score >= JOINING && fields.some((axis) => link.axes.includes(axis)),
  );
  const others = new Set(nearby.flatMap(({ axes: fields }) => fields)).size - link.axes.length;
  return Math.min(MOST_CORROBORATION, others * CORROBORATION);
}

/**
 * A `!` deep in a function sits under every check above it, though one of them is the reason.
 * Narrows such a rule to two fields where the code never builds what that pair forbids.
 */
export function sharpen(rule: Rule, facts: Facts): Rule {
  const target = facts.axes.find((axis) => axis.field === rule.fields.at(-1));
  if (!target || rule.fields.length < 3 || (rule.kind !== 'assertion' && rule.kind !== 'recheck'))
    return rule;
  for (const other of facts.axes.filter((axis) => axis !== target && rule.fields.includes(axis.field))) {
    const space = new RowSpace([other, target]);
    const built = rowsOf(space, explore(space, stepsIn(space, facts.moves)));
    const forbids = space.from(rule.forbids);
    if (built.length > 0 && !space.overlaps(built, forbids)) {
      return { ...rule, fields: [other.field, target.field], forbids };
    }
  }
  return rule;
}
