import type { Field, State } from '../model';
import type { Phrases } from '../phrases';
import { make, read, type Shapes } from './shape';

/** One field's value, where a test chooses between two states. */
function either(p: Phrases, field: Field, [a, b]: State[], test: string, wrap = (code: string) => code) {
  const [yes, no] = [p.valueIn(a, field), p.valueIn(b, field)];
  if (field.kind === 'flag') return yes === no ? yes : yes === 'true' ? test : `!${test}`;
  if (field.kind === 'tag') return `${test} ? ${yes} : ${no}`;
  return yes === no ? wrap(yes) : `${test} ? ${wrap(yes)} : ${wrap(no)}`;
}

function computed(p: Phrases, test: string, wrap?: (code: string) => string): string[] {
  const states = p.twoStates();
  return p.fields.map((field) => `${field.name}: ${either(p, field, states, test, wrap)}`);
}

export const constructions: Shapes = {
  literal: make((p) => `return ${p.literal()};`),
  'literal by branch': make(
    (p) => `if (n === 0) return ${p.literal()};\nreturn n > 1 ? ${p.literal()} : ${p.literal()};`,
  ),
  'literal with effects': make((p) => {
    const state = p.state();
    const entries = p.random.shuffled(p.spelled(state)).map((field) => {
      const value = p.valueIn(state, field);
      return `${field.name}: ${field.kind === 'data' ? p.noted(value) : p.one(value, value, `(${p.noted('n')}, ${value})`)}`;
    });
    return `return ${p.object([...p.shared(), ...entries])};`;
  }),
  'literal over lines': make((p) => {
    const state = p.state();
    const lines = [...p.shared(), ...p.spelled(state).map((field) => p.entry(state, field))];
    return `return {\n${lines.map((line) => `${line},${p.one('', '', ' // why')}`).join('\n')}\n};`;
  }),
  'quoted and computed keys': make((p) => {
    const state = p.state();
    const entries = p
      .spelled(state)
      .map((field) => `${p.one(`'${field.name}'`, `['${field.name}']`)}: ${p.valueIn(state, field)}`);
    return `return ${p.object([...p.shared(), ...entries])};`;
  }),
  shorthand: make((p) => {
    const states = p.twoStates();
    const locals = p.fields.map((field) => `const ${field.name} = ${either(p, field, states, 'yes')};`);
    return `const yes = n > 0;\n${locals.join('\n')}\nreturn ${p.object([...p.shared(), p.names(p.fields)])};`;
  }),
  'computed tag': make(
    (p) => `const yes = n % 2 === 0;\nreturn ${p.object([...p.shared(), ...computed(p, 'yes')])};`,
  ),
  'computed tag in place': make((p) => `return ${p.object([...p.shared(), ...computed(p, '(n > 1)')])};`),
  'computed tag from a lookup': make((p) => {
    const test = p.one('!!found', '(found != null)', '(found !== undefined)');
    return `const found = [{ n }][n];\nreturn ${p.object([...p.shared(), ...computed(p, test)])};`;
  }),
  'computed tag, data with effects': make(
    (p) =>
      `const yes = n > 0;\nreturn ${p.object(p.random.shuffled([...p.shared(), ...computed(p, 'yes', p.noted)]))};`,
  ),
  'computed tag from calls': make((p) => {
    const entries = p.random.shuffled(computed(p, p.noted('n > 0'), p.sometimesNoted));
    return `return ${p.object([...p.shared(), ...entries])};`;
  }),
  'computed tag from a call that changes': make(
    (p) => `let calls_N = 0;\nconst flip_N = () => ++calls_N % 3 === 0;\n---
      calls_N = n;\nreturn ${p.object([...p.shared(), ...computed(p, 'flip_N()')])};`,
  ),
  'computed tag from a variable that changes': make((p) => {
    const entries = p.random.shuffled(computed(p, 'yes', (code) => `flip(${code})`));
    return `let yes = n > 0;\nconst flip = <V,>(value: V) => {\nyes = !yes;\nreturn value;\n};
      return ${p.object([...p.shared(), ...entries])};`;
  }),
  'computed tag from a getter': make(
    (p) => `const source = { get yes() { return ${p.noted('n > 0')}; } };
      return ${p.object([...p.shared(), ...computed(p, 'source.yes')])};`,
  ),
  'computed tag in an expression': make((p) => {
    const literal = p.object([
      ...p.shared(),
      ...computed(p, p.one('(n > 0)', p.noted('n > 0')), p.sometimesNoted),
    ]);
    return p.one(
      `const build = (): ${p.T} => (${literal});\nreturn build();`,
      `const second = (_: number, value: ${p.T}) => value;\nreturn second(${p.noted('n')}, ${literal});`,
      `const kept: ${p.T} | undefined = n === 2 ? ${p.literal()} : undefined;\nreturn kept ?? ${literal};`,
      `const box: { at: number; value: ${p.T} } = { at: ${p.noted('n')}, value: ${literal} };\nreturn box.value;`,
      `const build = (value: ${p.T} = ${literal}) => value;\nreturn n > 1 ? build(${p.literal()}) : build();`,
    );
  }),
  'flag derived from data': make((p) => {
    const { field, name, state } = p.held();
    const flag = p.flag();
    const rest = p.spelled(state).filter((other) => other !== field && other !== flag);
    const test = p.one(
      `!!${name}`,
      `${name} != null`,
      `!${name}`,
      `Boolean(${name})`,
      `${name} !== undefined`,
    );
    return `const ${name} = n === 2 ? ${p.none(field)} : ${p.value(field)};
      return ${p.object([...p.shared(), `${flag.name}: ${test}`, name, ...rest.map((other) => p.entry(state, other))])};`;
  }),
  'data that may be missing': make((p) => {
    const { field, name, state } = p.held();
    const rest = p
      .spelled(state)
      .filter((other) => other !== field)
      .map((other) => p.entry(state, other));
    return `const find = () => (n === 1 ? ${p.none(field)} : ${p.value(field)});
      return ${p.object([...p.shared(), ...rest, `${name}: find()`])};`;
  }),
  'data behind a wrong assertion': make(
    (p) => {
      const { field, name, state } = p.held();
      const rest = p
        .spelled(state)
        .filter((other) => other !== field)
        .map((other) => p.entry(state, other));
      return `const table = new Map([[1, ${p.value(field)}]]);
        return ${p.object([...p.shared(), ...rest, `${name}: table.get(n)!`])};`;
    },
    { foreign: true },
  ),
  'flags from parameters': make((p) => {
    const flag = p.flag();
    const state = p.state();
    const rest = p
      .spelled(state)
      .filter((field) => field !== flag)
      .map((field) => p.entry(state, field));
    return `function build_N(n: number, ${flag.name} = false): ${p.T} {\nreturn ${p.object([...p.shared(), flag.name, ...rest])};\n}\n---
      return n > 1 ? build_N(n) : build_N(n, n === 0);`;
  }),
  'conditional spread': make((p) => {
    const [a, b] = p.twoStates();
    const spread = p.one(
      `...(n > 0 && { ${p.patch(b)} })`,
      `...(${p.sometimesNoted('n > 0')} ? { ${p.reset(b)} } : {})`,
    );
    return `return ${p.object([...p.shared(), p.reset(a), spread])};`;
  }),
  'no annotation': make((p) => {
    const literal = p.literal();
    return p.one(
      `const value = ${p.model.fields[0].kind === 'tag' ? `${literal} as const` : literal};\nreturn value;`,
      `const build = () => (${literal});\nreturn build();`,
      `const box = { value: ${literal} };\nreturn box.value;`,
      `return [${literal}, ${p.literal()}][n % 2];`,
    );
  }),
  'no annotation, read as well': make(
    (p) => `const value = ${p.literal()};\nconsole.log(value.${p.flag().name});\nreturn value;`,
  ),
  satisfies: make(
    (p) =>
      `const value = ${p.literal()} satisfies ${p.T};\nconsole.log(value.${p.fields[0].name});\nreturn value;`,
  ),
  defaults: make((p) => {
    const annotation = p.one(`: ${p.T}`, `: Readonly<${p.T}>`, '');
    return `const DEFAULTS_N${annotation} = ${p.literal().replaceAll(/\bn\b/g, '1')};\n---
      return { ...DEFAULTS_N, ${p.patch()} };`;
  }),
  fixture: make(
    (
      p,
    ) => `const fixture_N = (n: number, overrides: Partial<${p.T}> = {}): ${p.T} => ({ ...${p.literal()}, ...overrides });\n---
      return n === 0 ? fixture_N(n) : n === 1 ? fixture_N(n, { ${p.patch()} }) : fixture_N(n, { ${p.reset()} });`,
  ),
  'fixture with fields': make(
    (p) => `function fixture_N(n: number, overrides?: Partial<${p.T}>): ${p.T} {
      return ${p.object([...p.shared(), p.reset(), '...overrides'])};\n}\n---
      return n === 0 ? fixture_N(n) : fixture_N(n, { ${p.patch()} });`,
  ),
  table: make((p) =>
    p.one(
      `const table: Record<string, ${p.T}> = { a: ${p.literal()}, b: ${p.literal()} };\nreturn table[n > 0 ? 'a' : 'b'];`,
      `const table = new Map<number, ${p.T}>([[0, ${p.literal()}]]);\nreturn table.get(n) ?? ${p.literal()};`,
      `const table: ${p.T}[] = [];\ntable.push(${p.literal()}, ${p.literal()});\nreturn table[n % 2];`,
      `return [0, 1, 2].map((n): ${p.T} => (${p.literal()}))[n];`,
      `return [0, 1, 2].map((n) => (${p.literal()}))[n];`,
    ),
  ),
  'built step by step': make(
    (p) =>
      `const value: ${p.T} = ${p.literal()};\nif (n > 0) {\n${p.writes('value').join('\n')}\n}\nreturn value;`,
  ),
  'reassigned variable': make(
    (p) =>
      `let value: ${p.T} = ${p.literal()};\nif (n > 0) value = ${p.literal()};\nif (n > 1) value = { ...value, ${p.patch()} };\nreturn value;`,
  ),
  'try and catch': make(
    (p) =>
      `try {\nif (n === 1) throw new Error('no');\nreturn ${p.literal()};\n} catch {\nreturn ${p.literal()};\n}`,
  ),
  'from a promise': make((p) =>
    p.one(
      `return await Promise.resolve<${p.T}>(${p.literal()});`,
      `return await new Promise<${p.T}>((resolve) => resolve(${p.literal()}));`,
      `return await Promise.resolve(n).then((n) => (${p.literal()}));`,
    ),
  ),
  'from a generator': make(
    (p) =>
      `function* steps(): Generator<${p.T}> {\nyield ${p.literal()};\nyield ${p.literal()};\n}\nreturn [...steps()][n % 2];`,
  ),
  frozen: read((p) => `const value: ${p.T} = Object.freeze(${p.literal()});\nreturn ${p.dump('value')};`),
  'getter in a literal': read((p) => {
    const [flag, state] = [p.flag(), p.state()];
    const rest = p
      .spelled(state)
      .filter((field) => field !== flag)
      .map((field) => p.entry(state, field));
    return `let on = false;\nconst value: ${p.T} = ${p.object([...p.shared(), ...rest, `get ${flag.name}() { return on; }`])};
      const before = value.${flag.name};\non = true;\nreturn [before, value.${flag.name}];`;
  }),
};
