import type { FactAxis, Rule, RuleKind } from './facts';
import { isTagName } from './vocabulary';

/** The score at which some fields are taken to depend on each other. */
export const CONVINCING = 1;

/**
 * What each sign of a dependence adds to the score. The first block is the kinds of rule. The weights are fitted to
 * model-labelled types from public applications, so change them against such types and never for one case.
 */
export const WEIGHTS = {
  throw: 1.15,
  assertion: 0.9,
  'joint-throw': 0.55,
  comment: 1.25,
  'comment-hint': 0.4,
  'one-hot': 1.5,
  alternatives: 0.95,
  ladder: 0.75,
  name: 0.95,
  'name-hint': 0.6,
  'joint-check': 0.3,
  recheck: 0.25,
  'guarded-read': 0.35,
  'written-with': 0.4,
  /** Where nothing builds the fields, nothing speaks against their names either. */
  unbuilt: 0.55,

  /** One expression computes both fields from the same thing. */
  computed: 0.55,
  /** One field's value settles the other's. */
  determined: 0.3,
  /** How unlikely it is that the gap is an accident. */
  surprise: 0.4,
  /** Every update sets both. */
  writtenTogether: 0.35,
  /** Two flags are never on together. */
  flagsExclude: 0.25,
  /** An update turns the one flag off as it turns the other on. */
  swaps: 0.55,
  /** Two optional fields are never there together. */
  excludes: 0.1,
  errorExcludes: 0.2,
  /** The values are returned or stored, not passed. */
  produced: 0.25,
  /** One function returns every shape, so its author had them all in view. */
  oneProducer: 0.25,
  /** A class throws where it is used before the field is filled in. */
  demanded: 0.3,

  /** A required flag or tag beside an optional field. */
  discriminant: 0.2,
  tagName: 0.25,
  /** A required flag that is named like a state, as `isWarming` is. */
  stateName: 0.2,
  /** A flag such as `ok` or `loading` beside an optional field. */
  verdictName: 0.1,
  /** A flag that shows something, as `isMenuOpen` does, beside what it shows. */
  showsTarget: 0.4,
  namesakes: 0.05,
  resultName: 0.15,
  /** The subject is an error and one other field. */
  resultShape: 0.3,
  /** The subject has few fields that vary. */
  small: 0.15,

  /** For each doubling of the pairs that were tried. */
  manyPairs: -0.09,
  manyValues: -0.2,
  /** No update sets both, so only the order of unrelated ones leaves the gap. */
  apart: -0.4,
  /** A few literals, and no read, name or comment that agrees with them. */
  bare: -0.3,
  /** The gap rules out only that a field is missing, which a few literals that all have it do not show. */
  onlyDemands: -0.4,
  /** The code builds all that the names speak against, so they do not mean what they seem to. */
  againstNames: -0.3,
  decoration: -0.45,
  /** Most sites are entries of a table, which records what happens to be so. */
  table: -0.4,
  /** Neither field of an object is a flag or a tag. */
  optionalOnly: -0.1,
  /** Every field of the subject is optional. */
  bag: -0.1,
  /** A class sets up many unrelated things in one go. */
  isClass: -0.1,
  input: -0.15,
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
  ['one-hot', 'alternatives', 'name', 'ladder', 'name-hint'],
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
  // What callers happen to pass only backs up what is stated.
  const share = built.input ? (total(stated) > 0 ? 0.5 : 0) : 1;
  return total(stated) + Math.max(0, total(built)) * share;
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
