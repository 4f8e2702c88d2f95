import type { FactAxis, Facts, Move, Rule } from './facts';
import { gapSignals } from './gap-signals';
import { findContradictions, isOverruled } from './leaks';
import { MoveIndex } from './move-index';
import { explore, rowsOf, stepsIn, valuesReached } from './reach';
import { constraintOn, RowSpace, valuesIn } from './rows';
import { CONVINCING, NO_SIGNALS, ruleSignals, scoreOf, WEIGHTS, type Signals } from './signals';
import { isDecorationName, isInputName, isResultName, isTagName, roleOf } from './vocabulary';

/** With more axes than this, a pair that few places write together has no chance. */
const WIDE = 20;
const SMALL = 6;
/** A `!` under more checks than this rests on one of them, and nothing tells which. */
const MOST_IN_RULE = 3;

/** Scores how well the evidence shows that fields of one subject depend on each other. */
export class Links {
  private readonly scores = new Map<string, number>();
  private readonly moves: MoveIndex;
  /** Callers fill in options and props as they please, and a few callers prove nothing. */
  private readonly isInput: boolean;

  constructor(
    private readonly facts: Facts,
    private readonly rules: readonly Rule[],
  ) {
    this.moves = new MoveIndex(facts);
    const sites = [...new Map(facts.moves.map((move) => [move.place, move.role])).values()];
    const passed = sites.filter((role) => role === 'argument').length;
    // Such a type lists what a function reads of other types' values, whose rows are theirs to answer for.
    const isView = facts.isParameterType === true && sites.length === 0;
    const isInput = (isShape(facts) && isInputName(facts.name)) || isView || passed * 2 > sites.length;
    this.isInput = facts.kind === 'parameters' || (isInput && !facts.axes.some(tracksWork));
  }

  /** The sets of fields that could be convincing. Trying every pair of a wide type would be slow. */
  candidates(): FactAxis[][] {
    const { axes } = this.facts;
    const varying = axes.filter(
      (axis) => new Set(this.moves.writing([axis]).flatMap(({ to }) => valuesIn(to, axis))).size > 1,
    );
    const least = axes.length > WIDE ? 3 : 1;
    const pairs = varying.flatMap((a, at) =>
      varying
        .slice(at + 1)
        .filter((b) => this.moves.sitesWritingBoth(a, b) >= least)
        .map((b) => [a, b]),
    );
    const ruled = this.rules.flatMap(({ kind, fields }) => {
      const named = axes.filter((axis) => fields.includes(axis.field));
      const [a, b] = named;
      const isWeak = WEIGHTS[kind] < CONVINCING / 2;
      const isFarFetched = isWeak && axes.length > WIDE && a && b && this.moves.sitesWritingBoth(a, b) < 2;
      return isFarFetched || (kind === 'assertion' && fields.length > MOST_IN_RULE) ? [] : [named];
    });
    return [...ruled, ...(this.isInput ? [] : pairs)];
  }

  score(axes: readonly FactAxis[]): number {
    const key = axes
      .map((axis) => axis.field)
      .sort()
      .join();
    const score = this.scores.get(key) ?? scoreOf(this.signals(axes));
    this.scores.set(key, score);
    return score;
  }

  /** Whether a group's row settles another field that updates move along with it. No pair need show that. */
  settles(group: readonly FactAxis[], other: FactAxis): boolean {
    const writing = this.moves.writing([other]);
    const isAlongside = ({ to }: Move): boolean => group.some(({ field }) => constraintOn(to, field));
    if (writing.every((move) => move.fresh) || !writing.every(isAlongside) || isDecorationName(other.field))
      return false;
    const [space, own] = [new RowSpace([...group, other]), new RowSpace(group)];
    const reached = rowsOf(space, explore(space, stepsIn(space, this.moves.distinct(space.axes))));
    return valuesReached(reached, other).length > 1 && space.count(reached) === own.count(own.from(reached));
  }

  private signals(axes: readonly FactAxis[]): Signals {
    const { facts, isInput } = this;
    const space = new RowSpace(axes);
    const rules = this.rules.filter(
      ({ fields }) => fields.length === axes.length && axes.every((axis) => fields.includes(axis.field)),
    );
    const reached = rowsOf(space, explore(space, stepsIn(space, this.moves.distinct(axes))));
    const canFail = axes.some(({ field }) => roleOf(field).role === 'error');
    if (rules.length === 0 && !canFail && space.covers(reached, [space.hull(reached)])) return NO_SIGNALS;

    const steps = stepsIn(space, this.moves.writing(axes));
    const { breaches, raced } = findContradictions(space, steps, rules);
    const valid = space.subtract(reached, [...raced, ...breaches.flatMap((breach) => breach.rows)]);
    const upheld = rules.filter(
      (rule) =>
        !isOverruled(space, rule, steps) && rule.forbids.some((cube) => !space.overlaps([cube], valid)),
    );
    const stated = ruleSignals([...upheld, ...breaches.map((breach) => breach.rule)], axes, isInput);

    if (axes.some((axis) => valuesReached(reached, axis).length < 2)) {
      const isUnopposed = !isInput && isShape(facts) && steps.every((step) => !step.isSeed || !step.isGuess);
      // An optional flag or tag is a remark on the rest. It takes a required one to decide on other fields.
      const hasLeader = axes.some((axis) => !axis.optional) || axes.every((axis) => axis.kind === 'presence');
      const isNamed = isUnopposed && hasLeader && upheld.some((rule) => rule.evidence.kind === 'name');
      const named = {
        unbuilt: facts.axes.length > SMALL ? 0.5 : 1,
        resultName: Number(isResultName(facts.name)),
        resultShape: Number(facts.axes.length === 2 && canFail),
      };
      return { stated: { ...stated, ...(isNamed ? named : {}) }, built: {} };
    }
    const gap = space.subtract([space.hull(reached)], valid);
    if (gap.length === 0) return NO_SIGNALS;
    const isNameRule = (rule: Rule): boolean => rule.evidence.kind === 'name';
    const againstNames = Number(
      rules.some(isNameRule) && rules.filter(isNameRule).every((rule) => isOverruled(space, rule, steps)),
    );
    return {
      stated,
      built:
        axes.length === 2
          ? {
              ...gapSignals({
                facts,
                space,
                steps,
                valid,
                gap,
                isInput,
                isStated: Object.keys(stated).length > 0,
              }),
              againstNames,
            }
          : {},
    };
  }
}

function isShape({ kind }: Facts): boolean {
  return kind === 'interface' || kind === 'type';
}

/** A required `isLoading`, or a status with such a value, reports on work. No caller picks it at will. */
function tracksWork({ field, kind, values, optional }: FactAxis): boolean {
  const names = kind === 'flag' ? [field] : isTagName(field) ? values : [];
  return !optional && names.some((name) => roleOf(name).role === 'progress');
}
