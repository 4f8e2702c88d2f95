import { pascalCase } from '../../src/extension/shared/words';
import type { Machine } from './machine';

export interface Naming {
  readonly typeName: string;
  readonly functionName: string;
  /** The field whose value tells the variants apart, and that value for each. Without one, names are used. */
  readonly tag?: { readonly field: string; readonly values: ReadonlyMap<string, string> };
}

/** A function that rejects the moves left out: at compile time where both states are known, else when it runs. */
export function transitionFunction(
  { states, steps }: Machine,
  { typeName, functionName, tag }: Naming,
): string {
  const names = states.filter(({ line }) => line.ticked).map(({ line }) => line.name);
  const valueOf = (name: string): string => tag?.values.get(name) ?? name;
  const table = names.map((name) => {
    const targets = steps.filter(({ from, to, struck }) => from === name && !struck && names.includes(to));
    return `  ${keyOf(valueOf(name))}: [${targets.map(({ to }) => quoted(valueOf(to))).join(', ')}],`;
  });
  const stem = pascalCase(typeName);
  const [Name, moves, Next] = [
    `${stem}Name`,
    `${stem.charAt(0).toLowerCase()}${stem.slice(1)}Moves`,
    `Next${stem}`,
  ];
  const holding = (type: string): string => (tag ? `{ ${keyOf(tag.field)}: ${type} }` : type);
  const access = tag ? (keyOf(tag.field) === tag.field ? `.${tag.field}` : `[${quoted(tag.field)}]`) : '';
  return [
    `export type ${Name} = ${names.map((name) => quoted(valueOf(name))).join(' | ') || 'never'};`,
    '',
    `const ${moves} = {`,
    ...table,
    `} as const satisfies Record<${Name}, readonly ${Name}[]>;`,
    '',
    `export type ${Next}<From extends ${Name}> = (typeof ${moves})[From][number];`,
    '',
    '/** Returns `to`, where that move is allowed. */',
    `export function ${functionName}<From extends ${Name}, const To extends ${holding(`${Next}<From>`)}>(`,
    `  from: ${holding('From')},`,
    '  to: To,',
    '): To {',
    `  const allowed: readonly ${Name}[] = ${moves}[from${access}];`,
    `  if (!allowed.includes(to${access})) {`,
    `    throw new Error(\`${stem} cannot go from \${from${access}} to \${to${access}}\`);`,
    '  }',
    '  return to;',
    '}',
    '',
  ].join('\n');
}

function keyOf(text: string): string {
  return /^[a-z_$][\w$]*$/i.test(text) ? text : quoted(text);
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}
