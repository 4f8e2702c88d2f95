import { isOptional } from '../model';
import { Unfit } from '../phrases';
import { interrupted } from './members';
import { list, read, update, type Shapes } from './shape';

const lines = (statements: string[]) => statements.join('\n');

export const updates: Shapes = {
  'whole spread': update((p) => `return { ...s, ${p.reset()} };`),
  'stale spread': update((p) => `return { ...s, ${p.patch()} };`),
  'guarded spread': update(
    (p) => `if (${p.one(p.inState(p.state()), p.condition())}) return { ...s, ${p.patch()} };\nreturn s;`,
  ),
  'spread of one field': update((p) => `return { ...s, ${p.entry(p.state(), p.field())} };`),
  'spread with effects': update((p) => {
    const data = p.data();
    const state = p.state();
    const rest = p
      .touched(state)
      .filter((field) => field !== data)
      .map((field) => p.entry(state, field));
    return `return ${p.object([`...${p.noted('s')}`, ...rest, `${data.name}: ${p.noted(p.value(data))}`])};`;
  }),
  'spread of shared fields': update((p) => {
    if (!p.model.has('shared')) return 'return { ...s };';
    return p.one(
      'return { ...s, id: s.id + 1 };',
      "return { ...s, label: 'new' };",
      "return { label: 'first', ...s };",
    );
  }),
  'spread last': update((p) => {
    const field = p.one(...p.fields.filter(isOptional));
    return `return { ${p.entry(p.state(), field)}, ...s };`;
  }),
  'two spreads': update(
    (p) => `const next: ${p.T} = ${p.literal()};\nreturn ${p.one('{ ...s, ...next }', '{ ...next, ...s }')};`,
  ),
  toggle: update((p) => {
    const { name } = p.flag();
    return `return { ...s, ${name}: ${p.one(`!s.${name}`, 'n > 0', p.noted('n > 0'), `!!(${p.condition()})`)} };`;
  }),
  'swapped flags': update((p) => {
    const a = p.flag();
    const b = p.one(...p.fields.filter((field) => field.kind === 'flag' && field !== a));
    return `return { ...s, ${a.name}: !!s.${b.name}, ${b.name}: !!s.${a.name} };`;
  }),
  'copy field by field': update((p) => {
    const [changed, state] = [p.one(p.field(), undefined), p.state()];
    const entries = p.fields.map((field) =>
      field === changed ? p.entry(state, field) : `${field.name}: s.${field.name}`,
    );
    return `return ${p.object([...p.shared(), ...entries])};`;
  }),
  'data carried over': update((p) => {
    const { field, name, state } = p.held();
    const rest = p
      .spelled(state)
      .filter((other) => other !== field)
      .map((other) => p.entry(state, other));
    const carried = p.one(`s.${name}`, `s.${name} ?? ${p.value(field)}`, `s.${name} || ${p.value(field)}`);
    return `return ${p.object([...p.shared(), ...rest, `${name}: ${carried}`])};`;
  }),
  'dropped by a rest': update((p) => {
    const { name } = p.one(...p.fields.filter(isOptional));
    return `const { ${name}: _dropped, ...rest } = s;\nreturn ${p.one('rest', `{ ...rest, ${p.patch()} }`)};`;
  }),
  reducer: update((p) => {
    const arms = p.states.map(
      (state) => `case '${state.name}':\nreturn { ...s, ${p.one(p.patch(state), p.reset(state))} };`,
    );
    const names = p.states.map(({ name }) => `'${name}'`);
    return `function reduce_N(s: ${p.T}, action: ${names.join(' | ')}, n: number): ${p.T} {\nswitch (action) {\n${lines(arms)}\n}\n}\n---
      return reduce_N(s, ([${p.random.shuffled(names).join(', ')}] as const)[n % ${names.length}], n);`;
  }),
  'nested spread': update(
    (p) => `const app: { at: number; inner: ${p.T} } = { at: n, inner: s };
      const next: typeof app = { ...app, inner: { ...app.inner, ${p.patch()} } };\nreturn next.inner;`,
  ),
  'updater function': update(
    (p) =>
      `const apply = (change: (previous: ${p.T}) => ${p.T}) => change(s);\nreturn apply((previous) => ({ ...previous, ${p.patch()} }));`,
  ),
  'partial merge': update(
    (p) => `const merge_N = (s: ${p.T}, patch: Partial<${p.T}>): ${p.T} => ({ ...s, ...patch });\n---
      return n > 0 ? merge_N(s, { ${p.patch()} }) : merge_N(s, { ${p.reset()} });`,
  ),
  'partial in a variable': update(
    (p) =>
      `const patch${p.one(`: Partial<${p.T}>`, '')} = n > 0 ? { ${p.patch()} } : { ${p.patch()} };\nreturn { ...s, ...patch };`,
  ),
  'partial built by writes': update(
    (p) =>
      `const patch: Partial<${p.T}> = {};\nif (n > 0) {\n${lines(p.writes('patch'))}\n}\nreturn { ...s, ...patch };`,
  ),
  'partial that is read': update(
    (
      p,
    ) => `function merge_N(s: ${p.T}, patch: Partial<${p.T}>): ${p.T} {\nconsole.log(patch.${p.field().name});\nreturn { ...s, ...patch };\n}\n---
      return merge_N(s, { ${p.patch()} });`,
  ),
  'generic merge': update(
    (p) =>
      `const merge_N = <V,>(value: V, patch: Partial<V>): V => ({ ...value, ...patch });\n---\nreturn merge_N(s, { ${p.patch()} });`,
  ),
  'store with a merging setter': update(
    (
      p,
    ) => `let current = s;\nconst set = (patch: Partial<${p.T}>) => {\ncurrent = { ...current, ...patch };\n};
      set({ ${p.patch()} });\nif (n > 0) set({ ${p.patch()} });\nreturn current;`,
  ),
  'Object.assign to a copy': update((p) => `return Object.assign({}, s, { ${p.patch()} });`),
  'Object.assign in place': update((p) => `Object.assign(s, { ${p.one(p.patch(), p.reset())} });\nreturn s;`),
  'writes in place': update((p) => `${lines(p.writes())}\nreturn s;`),
  'guarded writes': update((p) => `if (${p.inState(p.state())}) {\n${lines(p.writes())}\n}\nreturn s;`),
  'write without braces': update(
    (p) => `if (${p.condition()}) ${p.writes()[0]}\nelse ${p.writes()[0]}\nreturn s;`,
  ),
  'writes to a copy': update(
    (p) => `const next = { ...s };\n${lines(p.writes('next'))}\nconsole.log(${p.dump()});\nreturn next;`,
  ),
  'writes through an alias': update((p) => `const alias = s;\n${lines(p.writes('alias'))}\nreturn s;`),
  'writes in a helper': update(
    (p) =>
      `function move_N(target: ${p.T}, n: number): void {\n${lines(p.writes('target'))}\n}\n---\nmove_N(s, n);\nreturn s;`,
  ),
  'writes to a property': update(
    (p) => `const box = { inner: s };\n${lines(p.writes('box.inner'))}\nreturn ${p.one('s', 'box.inner')};`,
  ),
  'writes to a variable that has an alias': update(
    (p) =>
      `let current: ${p.T} = ${p.literal()};\nconst seen = [current];\n${lines(p.writes('current'))}\nif (n > 1) current = s;\nreturn n > 0 ? current : seen[0];`,
  ),
  'writes seen halfway': update(
    (p) => `const peek = () => console.log(${p.dump()});\n${interrupted(p, 'peek();')}\nreturn s;`,
  ),
  'writes read halfway': update((p) => `${interrupted(p, `console.log(${p.condition()});`)}\nreturn s;`),
  'writes cut short': update(
    (p) =>
      `try {\n${interrupted(p, "if (n === 1) throw new Error('stop');")}\n} catch {\nconsole.log('stopped');\n}\nreturn s;`,
  ),
  'write of a value that throws': update((p) => {
    const data = p.data();
    return `const fetch = () => {\nif (n === 1) throw new Error('stop');\nreturn ${p.value(data)};\n};
      try {\n${interrupted(p, `s.${data.name} = fetch();`)}\n} catch {\nconsole.log('stopped');\n}\nreturn s;`;
  }),
  'writes around an await': update(
    (p) =>
      `const run = async () => {\n${interrupted(p, 'await null;')}\n};\nconst running = run();\nconsole.log(${p.dump()});\nawait running;\nreturn s;`,
  ),
  'compound write': update((p) => {
    p.writes();
    const field = p.field();
    const { name } = field;
    if (field.kind === 'tag') throw new Unfit();
    if (field.kind === 'data') return `s.${name} ${p.one('??=', '||=', '&&=')} ${p.value(field)};\nreturn s;`;
    return `${p.one(`s.${name} ||= n > 0`, `s.${name} &&= n > 0`, `s.${name} = !s.${name}`, `s['${name}'] = n > 0`)};\nreturn s;`;
  }),
  'write used as a value': update((p) => {
    const [a, b] = [p.flag(), p.flag()];
    return `${p.one(`s.${a.name} = s.${b.name} = false;`, `console.log((s.${a.name} = n > 0));`, `[s.${a.name}, s.${b.name}] = [n > 0, false];`)}\nreturn s;`;
  }),
  delete: update(
    (p) => `${p.one('', p.writes()[0])}\ndelete s.${p.one(...p.fields.filter(isOptional)).name};\nreturn s;`,
  ),
  'class that holds the value': update(
    (p) => `class Holder_N {\nconstructor(public state: ${p.T}) {}\nmove(n: number): void {
      ${p.one(lines(p.writes('this.state')), `this.state = { ...this.state, ${p.patch()} };`)}\n}\n}\n---
      const holder = new Holder_N(s);\nholder.move(n);\nreturn ${p.one('holder.state', 's')};`,
  ),
  'writes in a loop': list(
    (p) =>
      `for (const item of items) {\nif (${p.condition('item.')}) continue;\n${lines(p.writes('item'))}\n}\nreturn items.map((item) => ${p.dump('item')});`,
  ),
  'writes to an element': list(
    (p) =>
      `let at = 0;\n${lines(p.writes(p.one('items[n]', 'items[at++ % 2]')))}\nreturn [at, items.map((item) => ${p.dump('item')})];`,
  ),
  identity: read(
    (p) =>
      `const box = { inner: s };\n${lines(p.writes('box.inner'))}\nreturn [box.inner === s, new Set([s]).has(box.inner)];`,
  ),
};
