import type { Language } from '../../../src/languages/language';
import { LANGUAGES } from '../../../src/languages/language';
import { relatedAxes, suggestedVariants, type VariantChoice } from '../../../src/model/analysis';
import type { Axis } from '../../../src/model/axis';
import { openFiles } from '../support';
import { go } from './go';
import { java } from './java';
import { kotlin } from './kotlin';
import { python } from './python';
import { rust } from './rust';
import { AWKWARD, type Sample } from './sample';
import { swift } from './swift';

export const SAMPLES: Record<Language, Sample[]> = { python, rust, kotlin, swift, java, go };

/** A sample's file once the sum type has been generated in it. Call it inside a test. */
export function generated(language: Language, { name, source, fields, beside }: Sample) {
  const file = name + LANGUAGES[language].extension;
  const project = openFiles({ [file]: source, ...beside });
  const { analysis } = project.analyze(name, fields);
  const axes = relatedAxes(analysis);
  const variants = fields ? awkwardVariants(axes) : suggestedVariants(analysis);
  const plan = project.plan(name, { variants }, fields);
  if (plan.kind === 'blocked') throw new Error(`${file}: ${plan.blockers[0]?.reason}`);
  return { file, text: plan.changes[0]!.after, axes, variants };
}

function awkwardVariants([status, cached, error]: Axis[]): VariantChoice[] {
  // Go has no optional flag.
  const known = (value: string) => (cached!.values.includes(value) ? value : 'false');
  return AWKWARD.map((variant) => ({
    name: variant.name,
    when: {
      [status!.field]: variant.status.map((at) => status!.values[at]!),
      [cached!.field]: variant.cached.map(known),
      [error!.field]: variant.error,
    },
  }));
}
