import type { Outline } from '../outline';
import { block, braced, fits, type Manner } from '../text/manner';
import { generics } from './type-text';

export interface FunctionParts {
  readonly name: string;
  readonly parameter: string;
  readonly result: string;
  readonly body: readonly string[];
}

/** A function to go beside a type, with that type's modifiers and type parameters. */
export function functionText(outline: Outline, { name, parameter, result, body }: FunctionParts): string {
  const { manner, modifiers, typeParameters } = outline;
  // Variance can be declared on a type alone.
  const own = typeParameters.map((one) => ({ ...one, text: one.text.replace(/^((in|out)\s+)+/, '') }));
  const start = `${modifiers}function ${name}${generics(own).declared}(`;
  const line = `${start}${parameter}): ${result} `;
  const broken = `${start}\n${manner.indent}${parameter}${manner.trailingComma ? ',' : ''}\n): ${result} `;
  return (fits(`${line}{`, manner) ? line : broken) + block(body, manner);
}

/** An object literal or a pattern between `before` and `after`: on their line if it fits. */
export function objectText(
  items: readonly string[],
  [before, after]: [string, string],
  manner: Manner,
): string {
  const line = `${before}${braced(items.join(', '), manner)}${after}`;
  if (fits(line, manner)) return line;
  const endsInRest = before === 'const ' && items.at(-1)?.startsWith('...') === true;
  const lines = items.map((item, at) =>
    at < items.length - 1 || (manner.trailingComma && !endsInRest) ? `${item},` : item,
  );
  return `${before}${block(lines, manner)}${after}`;
}
