import type { Choices } from '../model/plan';
import type { Outline } from './outline';
import { layoutOf } from './union/layout';
import { printUnion } from './union/print-union';

/**
 * The union that some choices describe. It needs no compiler, so a plan may still add `field?: never` to it.
 * Throws an `InputError` for choices that describe no union.
 */
export function unionText(outline: Outline, choices: Choices): string {
  const named: Outline = outline.form === 'inline' ? { ...outline, form: 'alias' } : outline;
  const { supporting, main } = printUnion(named, layoutOf(named, choices.variants ?? [], choices));
  return [main, ...supporting].join('\n\n');
}
