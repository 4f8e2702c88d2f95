import * as z from 'zod/mini';
import type { Finding, Progress, Report } from '../../engine/requests';
import type { BlockedPlan, ReadyPlan } from '../../model/plan';
import type { Draft, Shape } from './draft';

export interface MatrixScreen {
  readonly kind: 'matrix';
  /** Names the subject and its group. A draft belongs to one key. */
  readonly key: string;
  readonly report: Report;
  readonly defaults: Shape;
  /** The name of a generated transition function. */
  readonly transitionName: string;
  /** Why the report is older than the code, if it is. */
  readonly outdated?: string;
  /** How many commits the last audit traced to this type. */
  readonly pastFixes?: number;
}

export type Screen =
  | { readonly kind: 'empty' }
  | { readonly kind: 'loading'; readonly progress?: Progress }
  | { readonly kind: 'failed'; readonly message: string }
  | MatrixScreen
  | { readonly kind: 'migrated'; readonly name: string; readonly plan: PlanDigest };

/** A ready plan without its files' texts. */
export interface PlanDigest extends Omit<ReadyPlan, 'changes'> {
  readonly files: readonly { readonly file: string; readonly edits: number }[];
}

export type PlanState =
  | { readonly kind: 'planning'; readonly progress?: Progress }
  | { readonly kind: 'failed'; readonly message: string }
  | BlockedPlan
  /** `choices` is what the plan was made for, as JSON. */
  | (PlanDigest & { readonly choices: string });

export type ScanState =
  | { readonly kind: 'idle' }
  | { readonly kind: 'running'; readonly progress?: Progress }
  | { readonly kind: 'done'; readonly count: number; readonly best: readonly Finding[] };

export type ToView =
  | { readonly type: 'screen'; readonly screen: Screen; readonly draft: Draft }
  /** Another view of the same matrix changed the draft. */
  | { readonly type: 'draft'; readonly draft: Draft }
  | { readonly type: 'plan'; readonly plan: PlanState }
  | { readonly type: 'scan'; readonly scan: ScanState }
  | { readonly type: 'cursor'; readonly file: string; readonly line: number };

const names = z.readonly(z.array(z.string()));
const list = <T extends z.ZodMiniType>(item: T): z.ZodMiniReadonly<z.ZodMiniArray<T>> =>
  z.readonly(z.array(item));
export const spotSchema = z.object({ file: z.string(), line: z.int(), column: z.int() });

export const draftSchema: z.ZodMiniType<Draft> = z.object({
  lines: list(z.object({ name: z.string(), when: z.record(z.string(), names), ticked: z.boolean() })),
  shape: z.partial(
    z.object({
      style: z.enum(['auto', 'keep', 'tag', 'boundary']),
      discriminant: z.string(),
      variantTypes: z.enum(['inline', 'named']),
      shared: z.enum(['base', 'wrapper']),
      literalUnion: z.boolean(),
      nest: list(z.object({ name: z.string(), variants: names })),
      guards: z.boolean(),
      zod: z.boolean(),
    }),
  ),
  struck: list(z.object({ from: z.string(), to: z.string() })),
});

/** The commands that the view may run, without their `stateMatrix.` prefix. */
const command = z.enum([
  'preview',
  'migrate',
  'refresh',
  'close',
  'scanWorkspace',
  'cancelScan',
  'newStateType',
  'showLog',
  'showPastFixes',
]);

const fromView = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('command'), command }),
  z.object({ type: z.literal('analyze'), spot: spotSchema }),
  z.object({ type: z.literal('draft'), key: z.string(), draft: draftSchema }),
  z.object({ type: z.literal('fields'), fields: z.optional(names) }),
  z.object({ type: z.literal('reveal'), spot: spotSchema }),
  z.object({ type: z.literal('highlight'), spots: list(spotSchema) }),
  z.object({ type: z.literal('copy'), what: z.string(), text: z.string() }),
  z.object({ type: z.literal('openCode'), text: z.string() }),
]);

export type FromView = z.infer<typeof fromView>;
export type Spot = z.infer<typeof spotSchema>;
export type ViewCommand = z.infer<typeof command>;

export function parseFromView(message: unknown): FromView | undefined {
  return fromView.safeParse(message).data;
}
