import * as ts from 'typescript/ast';
import type { Crossing } from '../evidence/use';
import type { Blocker, Choices } from '../model/plan';
import { contains } from '../syntax/nodes';
import type { Draft } from './draft';
import { KEEP, type Migration } from './migration';
import type { Outline } from './outline';
import type { Facts } from './reason/facts';
import { doubtedData } from './reason/membership';
import {
  findBuilders,
  isStillTried,
  rewriteBuilders,
  withoutBuilders,
  type Builder,
} from './rewrites/builders';
import { removeDeadGuards } from './rewrites/clean-up/dead-guards';
import { writeSwitches } from './rewrites/clean-up/exhaustive-switch';
import { readByKey, repairExhaustedReads } from './rewrites/clean-up/never-arm';
import { cleanUpOptionalReads } from './rewrites/clean-up/optional-reads';
import { rewriteConstructions } from './rewrites/constructions';
import { rewriteDeclaration } from './rewrites/declaration';
import { rewriteDerivedTypes, unionNameFor, type DerivedTypes } from './rewrites/derived-types';
import { listSourceTests, loosenFor, loosenSiteFor } from './rewrites/loosen';
import { widenConstantsNear } from './rewrites/narrowed-constants';
import { Patterns } from './rewrites/patterns';
import { rewriteReads } from './rewrites/reads';
import { findSharedPatches, narrowPartials, type SharedPatches } from './rewrites/shared-patches';
import { rewriteTwins, type Twin } from './rewrites/twins';
import { rewriteWrites } from './rewrites/writes';
import { looseLiteralsIn, sitesOf, type Sites } from './sites';
import { annotateComponentStates } from './subjects/stores/component-state';
import { shortened } from './text/lines';
import { layoutOf, type Layout } from './union/layout';
import { isSeenUnchecked } from './union/padding';
import type { Revisions } from './union/revisions';
import type { Author } from './verify/settle';
import type { Problem } from './verify/verifier';
import { rewriteSchema } from './zod/rewrite-schema';

interface Brief {
  readonly facts: Facts;
  readonly outline: Outline;
  readonly choices: Choices;
  readonly revisions: Revisions;
  readonly crossings: readonly Crossing[];
  readonly derived: DerivedTypes;
  readonly twins: readonly Twin[];
  /** The files that may have a value of the type. */
  readonly holding: readonly string[];
}

/**
 * Drafts the migration of an interface or an object type. Until a draft compiles, every member names every field,
 * so that the compiler proves each value to be in a row of the union. Only then is the union made plain.
 */
export class ObjectTypeAuthor implements Author {
  private readonly allSites: Sites;
  /** Those of the latest draft, which leave out what its builders see to. */
  private sites: Sites;
  private readonly patches: SharedPatches;
  private readonly builders: readonly Builder[];
  private readonly unionName: string | undefined;
  private readonly unions = new WeakMap<Draft, string>();
  private readonly loose = new Map<ts.SourceFile, Sites['literals']>();
  private readonly readsOfNever = new Set<ts.PropertyAccessExpression>();
  private padded: ReadonlySet<string> | undefined;
  private latest: Migration | undefined;

  constructor(private readonly brief: Brief) {
    const { facts, outline, derived, crossings, revisions } = brief;
    const sites = sitesOf(facts);
    this.patches = findSharedPatches(facts, sites, derived.partials, crossings);
    this.builders = brief.choices.shared === 'wrapper' ? [] : findBuilders(facts, sites, revisions);
    this.allSites = { ...sites, literals: this.patches.literals };
    this.sites = this.allSites;
    this.unionName = unionNameFor(facts, outline, derived);
  }

  unionOf(draft: Draft): string {
    return this.unions.get(draft) ?? '';
  }

  write(draft: Draft): boolean {
    const { facts, outline, choices, revisions } = this.brief;
    const { version } = revisions;
    const builders = this.builders.filter((builder) => isStillTried(draft.attempts, builder));
    this.sites = withoutBuilders(this.allSites, builders);
    const plain = layoutOf(outline, revisions.variants, choices);
    const unionName = plain.wrapper === undefined && !plain.bare ? this.unionName : undefined;
    const layout = { ...plain, unionName, padded: this.padded ?? new Set(fieldsOf(plain)) };
    const doubted = doubtedData({ facts, layout }, this.sites, this.brief.crossings, draft.attempts);
    const inUnion = doubted?.size === 0;
    const migration: Migration = { draft, facts, outline, layout, revisions, inUnion, tests: new Map() };
    this.latest = migration;

    this.unions.set(draft, outline.fromZod ? rewriteSchema(migration) : rewriteDeclaration(migration));
    annotateComponentStates(migration);
    rewriteDerivedTypes(migration, this.brief.derived);
    rewriteTwins(migration, this.brief.twins);
    narrowPartials(migration, this.patches);
    if (layout.discriminant !== undefined) this.blockWhatCannotBeTagged(migration);
    const patterns = new Patterns(migration);
    if (layout.discriminant !== undefined) rewriteReads(migration, patterns);
    repairExhaustedReads(migration);
    readByKey(migration, this.readsOfNever);
    const cleaning = doubted ? { ...migration, inUnion: true, doubted } : migration;
    cleanUpOptionalReads(cleaning);
    removeDeadGuards(cleaning);
    rewriteConstructions(migration, [...this.sites.literals, ...[...this.loose.values()].flat()]);
    if (revisions.version === version) rewriteWrites(migration, this.sites.runs);
    if (revisions.version === version) rewriteBuilders(migration, builders);
    writeSwitches(migration, patterns);
    if (layout.discriminant !== undefined) patterns.rewrite();
    return revisions.version === version;
  }

  answer(problem: Problem): boolean {
    return this.latest !== undefined && (loosenFor(this.latest, problem) || this.adoptLooseLiterals(problem));
  }

  answerLast(problem: Problem): boolean {
    const { latest } = this;
    if (!latest) return false;
    return (
      listSourceTests(latest, [...this.sites.runs, ...this.sites.literals], problem) ||
      widenConstantsNear(latest, problem.node) ||
      this.adoptReadOfNever(latest, problem) ||
      loosenSiteFor(latest, this.sites.literals, problem)
    );
  }

  explain({ node }: Problem): Pick<Blocker, 'reason' | 'remedy'> | undefined {
    const statement = ts.findAncestor(node, (above) => ts.isStatement(above)) ?? node;
    const given = this.brief.crossings.find(
      (one) =>
        one.direction === 'in' && one.through === 'structural' && one.node && contains(statement, one.node),
    )?.node;
    const checker = given && this.brief.facts.checkerAt(given);
    if (!given || !checker) return undefined;
    const type = checker.typeToString(checker.getTypeAtLocation(given));
    return {
      reason: `A value of the type \`${shortened(type, 80)}\` is used as \`${this.brief.facts.study.subject.name}\` here, and that type allows every combination of the fields.`,
      remedy:
        'Give that value this type, or migrate its own type first. The boundary style converts it instead.',
    };
  }

  /** Drops `field?: never` wherever the compiler does not ask for it. */
  polish(strict: Draft, redraft: () => Draft, problemsOf: (draft: Draft) => Problem[] | undefined): Draft {
    const { latest } = this;
    const fields = latest ? fieldsOf(latest.layout) : [];
    const padded = new Set(
      fields.filter((field) => latest && isSeenUnchecked(latest, this.sites, this.brief, field)),
    );
    try {
      for (this.padded = padded; ;) {
        const draft = redraft();
        if (this.unionOf(draft) === this.unionOf(strict)) return strict;
        const problems = draft.blockers.length === 0 ? problemsOf(draft) : undefined;
        if (problems?.length === 0) return draft;
        const isNamed = (field: string): boolean =>
          problems?.some(
            ({ message }) =>
              message.includes(`'${field}' does not exist`) || message.includes(`'"${field}"'`),
          ) === true;
        const needed = fields.filter((field) => !padded.has(field) && isNamed(field));
        if (needed.length === 0) return strict;
        for (const field of needed) padded.add(field);
      }
    } finally {
      this.padded = undefined;
    }
  }

  /** Code after the last state, such as a message that names the value, can still read its fields by key. */
  private adoptReadOfNever(migration: Migration, { node: { parent }, message }: Problem): boolean {
    if (
      !message.includes("on type 'never'") ||
      !ts.isPropertyAccessExpression(parent) ||
      this.readsOfNever.has(parent)
    )
      return false;
    const isRewritten =
      migration.layout.wrapper !== undefined ||
      migration.layout.replaced.some(({ field }) => field === parent.name.text);
    const isRead = this.brief.facts.study.uses.some((use) => use.kind === 'read' && use.node === parent);
    if (isRead && !isRewritten) this.readsOfNever.add(parent);
    return this.readsOfNever.has(parent);
  }

  /** Narrowing a literal's type changes nothing at run time, so it can be tried on a guess. A tag cannot. */
  private adoptLooseLiterals({ node, message }: Problem): boolean {
    const ast = node.getSourceFile();
    if (
      this.latest?.layout.discriminant !== undefined ||
      this.loose.has(ast) ||
      !/boolean|string/.test(message)
    )
      return false;
    const found = looseLiteralsIn(this.brief.facts, ast);
    this.loose.set(ast, found);
    return found.length > 0;
  }

  private blockWhatCannotBeTagged({ draft, layout, outline }: Migration): void {
    const { subject } = this.brief.facts.study;
    for (const { node } of this.sites.others)
      draft.block(node, 'The flags are set here in a way that cannot be turned into a tag.', KEEP);
    const inherited = (layout.wrapper === undefined ? layout.replaced : outline.group).find(
      (field) => field.inherited,
    );
    if (inherited)
      draft.block(
        subject.nameNode,
        `\`${inherited.field}\` is declared in another type.`,
        'Migrate that type, or use the keep style.',
      );
  }
}

function fieldsOf(layout: Layout): string[] {
  return [...layout.kept.map(({ field }) => field), layout.subDiscriminant];
}
