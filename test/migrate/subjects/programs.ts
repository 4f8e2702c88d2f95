import fc from 'fast-check';

export type Kind = 'class' | 'component';

const FIELDS = {
  on: { type: 'boolean', values: ['false', 'true'] },
  done: { type: 'boolean', values: ['false', 'true'] },
  data: { type: 'string | null', values: ['null', 'text', "'kept'"] },
  fault: { type: 'string | undefined', values: ['undefined', "'failed'"] },
  phase: { type: "'a' | 'b' | 'c'", values: ["'a'", "'b'", "'c'"] },
};
type Field = keyof typeof FIELDS;

const GROUPS: Field[][] = [
  ['on', 'data'],
  ['on', 'data', 'fault'],
  ['on', 'done', 'data'],
  ['on', 'done'],
  ['phase', 'data'],
];
const CHECK = "function check(text: string) {\nif (text === '') throw new Error('empty');\n}";

/** A class or a component whose functions write some related fields, under random control flow. */
export function programOf(kind: Kind): fc.Arbitrary<{ fields: Field[]; source: string }> {
  return fc.constantFrom(...GROUPS).chain((fields) => {
    const bodies = fc
      .boolean()
      .chain((isAsync) =>
        blockOf(kind, fields, 2, isAsync).map((body) => ({ head: isAsync ? 'async ' : '', body })),
      );
    return fc.array(bodies, { minLength: 2, maxLength: 3 }).map((functions) => ({
      fields,
      source: (kind === 'class' ? classOf : componentOf)(fields, functions),
    }));
  });
}

function write(kind: Kind, field: Field, value: string): string {
  return kind === 'class' ? `this.${field} = ${value};` : `${setterOf(field)}(${value});`;
}

function setterOf(field: Field): string {
  return `set${field[0].toUpperCase()}${field.slice(1)}`;
}

function reset(kind: Kind, fields: Field[]): string {
  return fields.map((field) => write(kind, field, FIELDS[field].values[0])).join('\n');
}

function blockOf(kind: Kind, fields: Field[], depth: number, isAsync: boolean): fc.Arbitrary<string> {
  const read = (field: Field) => (kind === 'class' ? `this.${field}` : field);
  const tests = fields.flatMap((field) =>
    field === 'phase'
      ? [`${read(field)} === 'a'`, `${read(field)} !== 'b'`]
      : [read(field), `!${read(field)}`],
  );
  const test = fc.constantFrom(...tests, "text === 'a'", `${tests[0]} && text !== 'b'`);
  const valuesOf = (field: Field): string[] => [
    ...FIELDS[field].values,
    ...(FIELDS[field].type === 'boolean'
      ? ["text === 'a'", kind === 'class' ? `!${read(field)}` : '(was) => !was']
      : []),
    ...(field === 'data' ? [`${tests[0]} ? text : null`, ...(isAsync ? ['await request()'] : [])] : []),
  ];
  const whole = fc
    .tuple(fc.shuffledSubarray(fields, { minLength: fields.length }), fc.boolean())
    .map(([order, isUp]) =>
      order
        .map((field) =>
          write(kind, field, FIELDS[field].values[isUp && /on$|data|phase/.test(field) ? 1 : 0]),
        )
        .join('\n'),
    );
  const risk = isAsync ? 'await request();' : 'check(text);';
  const plain = [
    whole,
    whole,
    fc.constantFrom(...fields.flatMap((field) => valuesOf(field).map((value) => write(kind, field, value)))),
    test.map((text) => `if (${text}) return;`),
    fc.constantFrom(risk, 'check(text);', kind === 'class' ? 'this.reset();' : 'reset();'),
    test.map((text) => `if (${text}) log(${fields.map((field) => `${read(field)} ?? 'none'`).join(', ')});`),
  ];
  const nested = (inner: fc.Arbitrary<string>) => [
    fc.tuple(test, inner, inner).map(([text, yes, no]) => `if (${text}) {\n${yes}\n} else {\n${no}\n}`),
    fc
      .tuple(inner, whole, inner, fc.constantFrom('catch', 'finally'))
      .map(
        ([before, after, handler, word]) => `try {\n${before}\n${risk}\n${after}\n} ${word} {\n${handler}\n}`,
      ),
    fc
      .tuple(inner, whole, whole)
      .map(
        ([body, handler, last]) => `try {\n${body}\n${risk}\n} catch {\n${handler}\n} finally {\n${last}\n}`,
      ),
    fc.tuple(inner, test).map(([body, text]) => `for (const _ of [1, 2]) {\n${body}\nif (${text}) break;\n}`),
    blockOf(kind, fields, 0, false).map((body) => `void request().then(() => {\n${body}\n}).catch(log);`),
  ];
  const statement = fc.oneof(
    ...plain,
    ...plain,
    ...(depth > 0 ? nested(blockOf(kind, fields, depth - 1, isAsync)) : []),
  );
  return fc.array(statement, { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n'));
}

function classOf(fields: Field[], functions: { head: string; body: string }[]): string {
  return `${CHECK}
class Subject {
${fields.map((field) => `private ${field}: ${FIELDS[field].type} = ${FIELDS[field].values[0]};`).join('\n')}
reset() {\n${reset('class', fields)}\n}
${functions.map(({ head, body }, at) => `${head}step${at}(text: string) {\n${body}\n}`).join('\n')}
show() {\nreturn [${fields.map((field) => `this.${field}`).join(', ')}];\n}
}
export const instance = new Subject();
`;
}

function componentOf(fields: Field[], functions: { head: string; body: string }[]): string {
  const buttons = functions.flatMap((_function, at) =>
    ['a', 'b', ''].map((text) => `<button onClick={() => attempt(step${at}, '${text}')} />`),
  );
  return `import { useEffect, useState } from 'react';
${CHECK}
async function attempt(step: (text: string) => unknown, text: string) {\ntry {\nawait step(text);\n} catch {\nlog('threw');\n}\n}
export function App() {
${fields.map((field) => `const [${field}, ${setterOf(field)}] = useState<${FIELDS[field].type}>(${FIELDS[field].values[0]});`).join('\n')}
function reset() {\n${reset('component', fields)}\n}
${functions.map(({ head, body }, at) => `${head}function step${at}(text: string) {\n${body}\n}`).join('\n')}
useEffect(() => log(${fields.join(', ')}), [${fields.join(', ')}]);
return <><button onClick={reset} />${buttons.join('')}</>;
}
`;
}
