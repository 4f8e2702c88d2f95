import { enumOf } from '../model';
import { capitalised, fieldsOnly, functionOf, isAsync, moveTo, paragraphs, withoutN } from './subject';
import type { Assemble, Entry } from './subject';

/** A class with a method for each state. A piece that needs only the fields is a method, and any other is outside. */
export const classProgram: Assemble = (phrases, written) => {
  const { model, fields, states, T } = phrases;
  const onThis = (code: string) => code.replaceAll(/\bs\./g, 'this.');
  const first = (field) => withoutN(phrases.valueIn(states[0], field));
  const declared = fields.map((field) => {
    const isBare =
      model.has('constructed') || (first(field) === 'undefined' && phrases.member(field).includes('?'));
    return `${model.has('publicFields') ? '' : 'private '}${phrases.member(field)}${isBare ? '' : ` = ${first(field)}`};`;
  });
  const methods: Entry[] = states.map((state) => {
    const name = `to${capitalised(state.name)}`;
    return {
      name,
      role: 'update',
      file: 'driver.ts',
      texts: [`${name}(n: number): void {\n${onThis(moveTo(phrases, state))}\n}`],
    };
  });
  const outside: Entry[] = [];
  for (const one of written) {
    const { name, piece, above, shape } = one;
    const body = fieldsOnly(one, T);
    const entry = { name, role: shape.role, piece };
    if (body !== undefined) {
      const method = `${isAsync(body) ? 'async ' : ''}${name}(n: number) {\n${onThis(body)}\n}`;
      methods.push({ ...entry, file: 'driver.ts', texts: [method, above] });
    } else if (!shape.unchecked)
      outside.push({ ...entry, file: 'state.ts', texts: [above, functionOf(one, T)] });
  }
  const body = paragraphs([
    declared.join('\n'),
    model.has('constructed') && `constructor(n = 1) {\n${onThis(moveTo(phrases, states[0]))}\n}`,
    ...methods.map(({ texts }) => texts[0]),
  ]);
  const state = paragraphs([
    enumOf(model),
    ...methods.map(({ texts }) => texts[1]),
    `export class ${T} {\n${body}\n}`,
    ...outside.flatMap(({ texts }) => texts),
  ]);
  const driver = [
    `import { ${T} } from './state'; export const create = () => new ${T}();`,
    ...methods.map(
      ({ name, role }) =>
        `export const ${name} = async (s, n) => { const result = await s.${name}(n); return ${role === 'read' ? 'result' : 's'}; };`,
    ),
  ].join('\n');
  const create: Entry = { name: 'create', role: 'make', file: 'driver.ts', texts: [] };
  return {
    target: T,
    files: { 'state.ts': state },
    driver: { 'driver.ts': driver },
    entries: [create, ...methods, ...outside],
  };
};
