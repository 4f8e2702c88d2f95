import { TABLES } from '../shapes';
import { fieldsOnly, isAsync, paragraphs, type Assemble, type Entry } from './subject';

/** A function with flag parameters. The calls are pieces, and so are the cases of its body. */
export const parametersProgram: Assemble = (phrases, written) => {
  const { model, fields, states, random } = phrases;
  const parameters = fields.map(({ name }, at) => {
    const mayOmit = fields.slice(at).every((field) => field.kind === 'flag' && field.optional);
    return mayOmit
      ? random.pick([`${name} = false`, `${name}?: boolean`, `${name} = true`])
      : `${name}: boolean`;
  });
  const parts = written.flatMap((one) => {
    const body =
      one.shape.role === 'read' && !(one.piece.shape in TABLES.calls)
        ? fieldsOnly(one, model.name)
        : undefined;
    if (body === undefined || one.above || isAsync(body)) return [];
    return [{ piece: one.piece, text: `console.log((() => {\n${body.replaceAll(/\bs\./g, '')}\n})());` }];
  });
  const [a, b] = random.shuffled(fields);
  const isExcluded = !states.some(({ on }) => on.includes(a.name) && on.includes(b.name));
  const body = [
    ...(isExcluded && random.chance(0.5) ? [`if (${a.name} && ${b.name}) throw new Error('both');`] : []),
    ...parts.map(({ text }) => text),
    ...states.map((state) => `if (${phrases.inState(state, '')}) console.log('${state.name}');`),
    `return \`\${n} \${${a.name} ? 'on' : 'off'}\`;`,
  ];
  const callers = states.map(
    (state) => `${model.name}(n, ${fields.map(({ name }) => state.on.includes(name)).join(', ')})`,
  );
  const file = model.has('twoFiles') ? 'use.ts' : 'state.ts';
  const entries: Entry[] = [
    { name: 'nothing', role: 'make', file: 'driver.ts', texts: [] },
    {
      name: 'plain',
      role: 'read',
      file,
      texts: [`export const plain = (_: unknown, n: number) => [${callers.join(', ')}];`],
    },
    ...written
      .filter(({ piece }) => piece.shape in TABLES.calls)
      .map(({ name, piece, above, body }): Entry => ({
        name,
        role: 'read',
        file,
        piece,
        texts: [above, `export function ${name}(_: unknown, n: number) {\n${body}\n}`],
      })),
  ];
  const calls = paragraphs(entries.flatMap(({ texts }) => texts));
  const declaration = `export function ${model.name}(n: number, ${parameters.join(', ')}): string {\n${body.join('\n')}\n}`;
  const files = model.has('twoFiles')
    ? { 'state.ts': declaration, 'use.ts': paragraphs([`import { ${model.name} } from './state';`, calls]) }
    : { 'state.ts': paragraphs([declaration, calls]) };
  const inBody = parts.map(({ piece, text }): Entry => ({
    name: 'nothing',
    role: 'make',
    file: 'driver.ts',
    piece,
    texts: [text],
  }));
  return {
    target: model.name,
    files,
    driver: { 'driver.ts': 'export const nothing = () => ({});' },
    entries: [...entries, ...inBody],
  };
};
