import { actorsOf, type Machine } from './machine';

/** The moves that are still allowed, as a Mermaid state diagram. */
export function mermaidOf({ states, steps }: Machine): string {
  // A name such as `state` or `end` is a keyword there, so states go by number.
  const ids = new Map(states.map(({ line }, index) => [line.name, `s${index}`]));
  const leaks = states.filter(({ line }) => line.verdict === 'leak').map(({ line }) => ids.get(line.name));
  return [
    'stateDiagram-v2',
    ...states.map(({ line, deadEnd }) => {
      const notes = [line.verdict === 'leak' && 'leak', deadEnd && 'dead end'].filter(Boolean).join(', ');
      return `  state "${escaped(line.name)}${notes && ` (${notes})`}" as ${ids.get(line.name)}`;
    }),
    ...steps
      .filter(({ struck }) => !struck)
      .map((step) => {
        const from = step.from === undefined ? '[*]' : ids.get(step.from);
        return `  ${from} --> ${ids.get(step.to)}: ${actorsOf(step).map(escaped).join(', ')}`;
      }),
    ...(leaks.length > 0
      ? ['  classDef leak stroke:#bf8803,stroke-dasharray:4', `  class ${leaks.join(',')} leak`]
      : []),
    '',
  ].join('\n');
}

function escaped(text: string): string {
  return text.replaceAll(/[^\p{L}\p{N} _./-]/gu, (character) => `#${character.codePointAt(0)};`);
}
