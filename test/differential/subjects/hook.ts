import { enumOf, isOptional, typeOf } from '../model';
import { capitalised, fieldsOnly, isAsync, moveTo, paragraphs, withoutN } from './subject';
import type { Assemble, Entry } from './subject';

/** As much of React as a hook with state needs: setters queue their updates, and a render applies them. */
const REACT = `let current;
export function useState(first) {
  const at = current.at++;
  const own = current;
  if (at === own.slots.length) {
    const slot = { value: typeof first === 'function' ? first() : first, queue: [] };
    slot.set = (update) => void slot.queue.push(update);
    own.slots.push(slot);
  }
  const slot = own.slots[at];
  for (const update of slot.queue.splice(0)) slot.value = typeof update === 'function' ? update(slot.value) : update;
  return [slot.value, slot.set];
}
export const useCallback = (callback) => callback;
export const useMemo = (compute) => compute();
export function render(component, hook) {
  current = component;
  component.at = 0;
  component.result = hook();
}`;

/** A hook with a `useState` for each field, which returns a function for each state and each piece. */
export const hookProgram: Assemble = (phrases, written) => {
  const { model, fields, states, T } = phrases;
  const target = `use${T}`;
  const inHook = (code: string) =>
    code
      .replaceAll(/\bs\.(\w+) = (.*);/g, (_, name, value) => `set${capitalised(name)}(${value});`)
      .replaceAll(/\bs\.(?=\w)/g, '');
  const declared = fields.map((field) => {
    const first = withoutN(phrases.valueIn(states[0], field));
    const type = field.kind === 'flag' ? '' : `<${typeOf(field)}${isOptional(field) ? ' | undefined' : ''}>`;
    return `const [${field.name}, set${capitalised(field.name)}] = useState${type}(${first});`;
  });
  const handler = (name: string, body: string) =>
    `const ${name} = ${isAsync(body) ? 'async ' : ''}(n: number) => {\n${inHook(body)}\n};`;
  const entries = [
    ...states.map((state): Entry => {
      const name = `to${capitalised(state.name)}`;
      return { name, role: 'update', file: 'driver.ts', texts: [handler(name, moveTo(phrases, state))] };
    }),
    ...written.flatMap((one): Entry[] => {
      const body = fieldsOnly(one, T);
      const { name, piece, shape, above } = one;
      return body === undefined
        ? []
        : [{ name, role: shape.role, file: 'driver.ts', piece, texts: [handler(name, body), above] }];
    }),
  ];
  const body = [
    ...declared,
    ...entries.map(({ texts }) => texts[0]),
    `return { ${entries.map(({ name }) => name).join(', ')} };`,
  ];
  const state = paragraphs([
    "import { useState } from 'react';",
    enumOf(model),
    ...entries.map(({ texts }) => texts[1]),
    `export function ${target}() {\n${body.join('\n')}\n}`,
  ]);
  // With `n` at 2, a handler comes from the render before the last one, as it does after an `await`.
  const driver = `import { render } from 'react';
import { ${target} } from './state';
const components = new WeakMap();
function rendered(s, component) {
  component.stale = component.result;
  render(component, ${target});
  ${JSON.stringify(fields.map(({ name }) => name))}.forEach((name, at) => (s[name] = component.slots[at]?.value));
  components.set(s, component);
  return s;
}
async function call(s, name, n, isRead) {
  const component = components.get(s);
  const running = ((n === 2 && component.stale) || component.result)[name](n);
  if (running instanceof Promise) rendered(s, component);
  const result = await running;
  rendered(s, component);
  return isRead ? result : s;
}
export const mount = () => rendered({}, { slots: [] });
${entries.map(({ name, role }) => `export const ${name} = (s, n) => call(s, '${name}', n, ${role === 'read'});`).join('\n')}`;
  const mount: Entry = { name: 'mount', role: 'make', file: 'driver.ts', texts: [] };
  return {
    target,
    files: { 'state.ts': state },
    driver: { 'driver.ts': driver, 'react.ts': REACT },
    entries: [mount, ...entries],
  };
};
