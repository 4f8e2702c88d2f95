/// <reference types="node" />
import path from 'node:path';
import * as ts from 'typescript/ast';
import { studySelection } from '../../src/engine/select';
import type { Study } from '../../src/evidence/study';
import { planMigration } from '../../src/migrate/plan';
import { suggestedVariants } from '../../src/model/analysis';
import { InputError } from '../../src/model/input-error';
import type { Choices, ReadyPlan } from '../../src/model/plan';
import { RowSpace, type Cube } from '../../src/model/rows';
import type { Codebase } from '../../src/project/codebase';
import { Run, describePath, show, type Path } from './execute';
import { genericField } from './model';
import { entryAt } from './program';
import { Random } from './random';
import { SHAPES } from './shapes';
import type { Trial } from './subjects';
import type { Loaded } from './workbench';

export type Planner = typeof planMigration;

/** What must never happen. */
export const FAULTS = ['difference', 'compile error', 'escape hatch', 'crash'] as const;

export interface Verdict {
  trial: Trial | 'analysis';
  /** `missed row` is a row that the program reaches and the analysis does not list. */
  kind: (typeof FAULTS)[number] | 'same' | 'refused' | 'missed row';
  detail: string;
  choices?: Choices;
  /** The shapes that a refusal points at. */
  shapes?: string[];
  after?: Record<string, string>;
}

const quiet = () => {};

/** Migrates one program in some ways, and compares what it does with what it did. */
export async function judge(
  loaded: Loaded,
  trials: readonly Trial[],
  planner: Planner = planMigration,
): Promise<Verdict[]> {
  const { program, codebase, pathOf } = loaded;
  const { fields, has } = program.model;
  const files = { ...program.files, ...program.driver };
  const chosen = fields
    .filter((field) => field.kind !== 'data' || field.none !== 'sentinel')
    .map((field) => field.name);
  let study: Study;
  try {
    const target = { by: 'name', file: pathOf('state.ts'), name: program.target } as const;
    study = studySelection(codebase, { target, fields: has('chosenFields') ? chosen : undefined }, quiet);
  } catch (error) {
    return trials.map((trial) => ({ trial, ...failureOf(error) }));
  }
  const paths = await new Run(files).explore(program.entries);
  const values = await new Run(files).valuesAt(paths);
  const transcript = await new Run(files).transcript(program.entries, paths);
  const original = new Original(loaded, study, paths, values, transcript);
  const verdicts = loaded.recipe.subject === 'parameters' ? [] : original.missedRows();
  for (const trial of trials) {
    const choices = trial === 'shaped' ? shapedChoices(loaded, study) : { style: trial };
    try {
      const plan = planner(codebase, study, choices, quiet);
      if (plan.kind === 'ready')
        verdicts.push({ trial, choices, ...(await original.compare(plan, choices)) });
      else {
        const shapes = plan.blockers.map(
          ({ place }) =>
            entryAt(program, path.basename(place.file), place.start)?.piece?.shape ?? 'declaration',
        );
        const detail = plan.blockers.map(({ place, reason }) => `${place.code}\n  ${reason}`).join('\n');
        verdicts.push({ trial, choices, kind: 'refused', detail, shapes: [...new Set(shapes)] });
      }
    } catch (error) {
      verdicts.push({ trial, choices, ...failureOf(error) });
    }
  }
  return verdicts;
}

type Finding = Omit<Verdict, 'trial'>;

function failureOf(error: unknown): Finding {
  if (error instanceof InputError) return { kind: 'refused', detail: error.message, shapes: ['choices'] };
  return {
    kind: 'crash',
    detail: (error instanceof Error && error.stack?.split('\n', 5).join('\n')) || String(error),
  };
}

function shapedChoices({ recipe, program: { model } }: Loaded, { analysis, group, subject }: Study): Choices {
  const random = new Random(recipe.seed + 1);
  const style = random.pick([
    'tag',
    'tag',
    'tag',
    'keep',
    recipe.subject === 'object' ? 'boundary' : 'auto',
  ] as const);
  const names = random.shuffled(suggestedVariants(analysis).map(({ name }) => name));
  const hasShared = subject.fields.length > group.length || model.has('method');
  const shared = random.pick([undefined, 'base', style === 'keep' ? 'base' : 'wrapper'] as const);
  const canBeBare =
    style !== 'keep' && group.every(({ kind }) => kind === 'flag') && (!hasShared || shared === 'wrapper');
  const literalUnion = random.chance(0.7) && canBeBare;
  const nests = random.chance(0.3) && names.length > 2 && !literalUnion;
  return {
    style,
    shared,
    literalUnion,
    discriminant: random.pick([undefined, 'type', 'mode']),
    variantTypes: random.pick([undefined, 'inline', 'named'] as const),
    nest: nests ? [{ name: 'active', variants: names.slice(0, 2) }] : undefined,
    guards: random.chance(0.5),
  };
}

/** A program before its migration, and all that it was seen to do. */
class Original {
  private readonly compared = new Map<string, Finding>();

  constructor(
    private readonly loaded: Loaded,
    private readonly study: Study,
    private readonly paths: Path[],
    private readonly values: unknown[],
    private readonly transcript: Map<string, string>,
  ) {}

  missedRows(): Verdict[] {
    const isForeign = (path: Path) =>
      path.some(({ entry }) => entry.piece && SHAPES[entry.piece.shape].foreign);
    const at = this.paths.findIndex((path, index) => !isForeign(path) && !this.isListed(this.values[index]));
    if (at < 0) return [];
    const detail = `${describePath(this.paths[at])} gives ${show(this.values[at])}, which is neither valid nor a leak`;
    return [{ trial: 'analysis', kind: 'missed row', detail }];
  }

  async compare(plan: ReadyPlan, choices: Choices): Promise<Finding> {
    const changed = plan.changes.map(({ file, after }) => [path.basename(file), after]);
    const after = { ...this.loaded.program.files, ...Object.fromEntries(changed) };
    const key = JSON.stringify(after);
    const finding =
      this.compared.get(key) ?? this.faultInText(plan) ?? (await this.difference(after, plan, choices));
    this.compared.set(key, finding);
    return { ...finding, after };
  }

  private faultInText({ changes }: ReadyPlan): Finding | undefined {
    const { codebase, program, pathOf } = this.loaded;
    const after = codebase.withTexts(new Map(changes.map((change) => [change.file, change.after])));
    try {
      const [error] = after.errors(Object.keys(program.files).map(pathOf));
      if (error) return { kind: 'compile error', detail: error.message };
      for (const { file } of changes) {
        const [old, now] = [hatchesIn(codebase, file), hatchesIn(after, file)];
        const added = Object.keys(now).find((hatch) => now[hatch] > old[hatch]);
        if (added) return { kind: 'escape hatch', detail: `${path.basename(file)} has a new ${added}` };
      }
      return undefined;
    } finally {
      after.dispose();
    }
  }

  private async difference(
    after: Record<string, string>,
    { style }: ReadyPlan,
    choices: Choices,
  ): Promise<Finding> {
    const differs = (detail: string): Finding => ({ kind: 'difference', detail });
    const { program, recipe } = this.loaded;
    const transcript = await new Run({ ...after, ...program.driver }).transcript(program.entries, this.paths);
    for (const [call, before] of this.transcript) {
      if (transcript.get(call) !== before)
        return differs(`${call}\n  before: ${before}\n  after:  ${transcript.get(call)}`);
    }
    if (recipe.subject !== 'object') return { kind: 'same', detail: '' };
    const run = new Run(after);
    const values = await run.valuesAt(this.paths);
    const known = new Run(program.files).exportsOf('state.ts');
    const added = Object.entries(run.exportsOf('state.ts')).filter(([name]) => !(name in known));
    const named = (pattern: RegExp) => added.filter(([name]) => pattern.test(name)).map(([, work]) => work);
    for (const [at, value] of values.entries()) {
      const [call, old] = [describePath(this.paths[at]), this.values[at]];
      if (style !== 'tag' && contents(value) !== contents(old))
        return differs(`${call} was ${show(old)}\n  and is ${show(value)}`);
      let state = value;
      if (style === 'boundary') {
        if (!this.canBeOnAWire(old)) continue;
        const [[parse], [flatten]] = [named(/^parse/), named(/^flatten/)];
        state = attempt(() => parse(value));
        if ((state !== undefined) !== this.isListed(old))
          return differs(`${show(old)} is ${state ? 'accepted' : 'rejected'} at the boundary`);
        if (state === undefined) continue;
        if (this.meaning(flatten(state)) !== this.meaning(old))
          return differs(`${show(old)} comes back as ${show(flatten(state))}`);
      }
      const holding = named(/^is(?!.*Active$)/).filter((guard) => guard(state)).length;
      if (choices.guards && this.isListed(old) && holding !== 1)
        return differs(`${holding} type guards hold for ${call}, ${show(state)}`);
    }
    return { kind: 'same', detail: '' };
  }

  /** The declared fields. A flag that is only tested for truth, or a missing `null` or sentinel, comes back spelled out. */
  private meaning(value: unknown): string {
    const { group, subject } = this.study;
    const entries = subject.fields.map(({ name, domain }) => {
      const held = (value as object)[name];
      const isTruthOnly = group.some(
        ({ field, kind, values }) => field === name && kind === 'flag' && !values.includes('absent'),
      );
      const none = domain.nullable ? null : (group.find(({ field }) => field === name)?.sentinel ?? null);
      // A `null` that the field's type does not have is read as a key that was left out.
      const optional = domain.nullable ? held : (held ?? undefined);
      return [name, isTruthOnly ? !!held : domain.undefinable ? optional : (held ?? none)];
    });
    return contents(Object.fromEntries(entries));
  }

  /** Not a value with inherited fields, nor one whose type argument has let in the other kind of nothing. */
  private canBeOnAWire(value: unknown): boolean {
    const generic = genericField(this.loaded.program.model);
    const held = generic && (value as object)[generic.name];
    const isLying =
      generic?.none === 'null' ? held === undefined : held === null && generic?.none !== 'omittedOrNull';
    return Object.getPrototypeOf(value) === Object.prototype && !isLying;
  }

  private isListed(value: unknown): boolean {
    const { group, analysis } = this.study;
    const row: Cube = Object.fromEntries(
      group.map(({ field, kind, values, sentinel }) => {
        const held = (value as object)[field];
        const isAbsent = held === undefined || held === null || held === sentinel;
        if (kind === 'flag' && !values.includes('absent')) return [field, [String(!!held)]];
        return [field, [isAbsent ? 'absent' : kind === 'presence' ? 'present' : String(held)]];
      }),
    );
    const space = new RowSpace(group);
    return space.overlaps(
      space.from([row]),
      suggestedVariants(analysis).map(({ when }) => when),
    );
  }
}

/** The order of keys, and keys that hold `undefined`, count only where a program shows them. */
function contents(value: unknown): string {
  const entries = Object.entries(value as object).filter(([, held]) => held !== undefined);
  return show(entries.sort(([a], [b]) => a.localeCompare(b)));
}

function attempt(work: () => unknown): unknown {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function hatchesIn(codebase: Codebase, file: string): Record<string, number> {
  const suppression =
    codebase.text(file).match(/@ts-(ignore|expect-error|nocheck)|lint-disable/g)?.length ?? 0;
  const counts = { cast: 0, any: 0, '!': 0, suppression };
  const visit = (node: ts.Node): void => {
    if ((ts.isAsExpression(node) || ts.isTypeAssertion(node)) && node.type.getText() !== 'const')
      counts.cast++;
    if (node.kind === ts.SyntaxKind.AnyKeyword) counts.any++;
    if (ts.isNonNullExpression(node)) counts['!']++;
    node.forEachChild(visit);
  };
  codebase.source(file)?.ast.forEachChild(visit);
  return counts;
}
