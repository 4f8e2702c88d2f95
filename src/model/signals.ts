import type { FactAxis, Rule, RuleKind } from './facts';
import { isTagName } from './vocabulary';

/** The score at which some fields are taken to depend on each other. */
export const CONVINCING = 1;

/** What each sign of a dependence adds to the score. */
export const WEIGHTS = {
  assertion: 0.9,
  throw: 1,
  'joint-throw': 0.55,
  comment: 1,
  'comment-hint': 0.4,
  alternatives: 0.8,
  name: 0.75,
  'name-hint': 0.4,
  recheck: 0.2,
  'joint-check': 0.25,
  'guarded-read': 0.25,
  'written-with': 0.4,
  /** Where nothing builds the fields, nothing speaks against their names either. */
  unbuilt: 0.4,

  /** One expression computes both fields from the same thing. */
  computed: 0.6,
  /** One field's value settles the other's. */
  determined: 0.3,
  /** How unlikely it is that the gap is an accident, from 0 to 1. */
  surprise: 0.55,
  /** For each doubling of the pairs that were tried. */
  manyPairs: -0.04,
  discriminant: 0.2,
  tagName: 0.15,
  /** A required flag that is named like a state, as `isWarming` is. */
  stateName: 0.2,
  /** A flag that shows something, as `isMenuOpen` does, beside what it shows. */
  showsTarget: 0.3,
  /** The code branches on the field that leads. */

  namesakes: 0,
  produced: 0.25,
  resultName: 0.15,
  resultShape: 0.2,
  /** An error is never there together with the other field. */
  errorExcludes: 0.2,
  excludes: 0,
  /** One function returns every shape, so its author had them all in view. */
  oneProducer: 0.2,
  writtenTogether: 0.3,
  decoration: -0.3,
  /** Most sites are entries of a table, which records what happens to be so. */
  table: -0.3,
  /** A single site fills the fields in, and it may simply be the thorough one. */

  bag: 0,
  manyValues: 0,

  isClass: 0,

  swaps: 0.4,
  flagsExclude: 0.1,
  verdictName: 0.1,
  optionalOnly: 0,
  small: 0,
  apart: -0.3,
  input: -0.3,
} satisfies Record<RuleKind, number> & Record<string, number>;

/** How strongly each sign shows, mostly from 0 to 1. */
export type Strengths = Partial<Record<keyof typeof WEIGHTS, number>>;

export interface Signals {
  /** From what the code assumes, its comments and its names. */
  readonly stated: Strengths;
  /** From the gap that constructions and updates leave in the product. It never counts against the rest. */
  readonly built: Strengths;
}

export const NO_SIGNALS: Signals = { stated: {}, built: {} };

/** The kinds on one line say the same thing, so only the first that applies counts. */
const RULE_KINDS: readonly (readonly RuleKind[])[] = [
  ['throw', 'assertion', 'joint-throw'],
  ['comment', 'comment-hint'],
  ['alternatives', 'name', 'name-hint'],
  ['joint-check', 'recheck'],
  ['guarded-read'],
  ['written-with'],
];

export function ruleSignals(rules: readonly Rule[], axes: readonly FactAxis[], isInput: boolean): Strengths {
  const strengthOf = (kind: RuleKind): number => {
    if (kind === 'guarded-read' && axes.some(isNamedTag)) return 2;
    return isInput && (kind === 'name' || kind === 'name-hint') ? 0.5 : 1;
  };
  const kinds = RULE_KINDS.flatMap(
    (line) => line.find((kind) => rules.some((rule) => rule.kind === kind)) ?? [],
  );
  return Object.fromEntries(kinds.map((kind) => [kind, strengthOf(kind)]));
}

export function scoreOf({ stated, built }: Signals): number {
  return total(stated) + Math.max(0, total(built)) / (built.input ? 2 : 1);
}

export function isNamedTag(axis: FactAxis): boolean {
  return axis.kind === 'tag' && isTagName(axis.field);
}

function total(strengths: Readonly<Record<string, number>>): number {
  const weights: Readonly<Record<string, number>> = WEIGHTS;
  return Object.entries(strengths).reduce(
    (sum, [sign, strength]) => sum + strength * (weights[sign] ?? 0),
    0,
  );
}
