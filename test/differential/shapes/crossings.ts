import type { Phrases } from '../phrases';
import { list, make, read, update, type Shapes } from './shape';

const crosses = { crosses: true };
const foreign = { crosses: true, foreign: true };

/** A value in any row, with no regard for the states. */
function anyRow(p: Phrases): string {
  const entries = p.fields.filter(({ kind }) => kind !== 'data' || p.random.chance(0.4));
  return p.object([...p.shared(), ...entries.map((field) => p.entry(p.state(), field))]);
}

/** Where values leave the compiler's sight, or come from there. */
export const crossings: Shapes = {
  'JSON out': read(
    (p) => `return JSON.stringify(${p.one('s', '{ version: 1, s }', '[s, t]', '{ ...s }')});`,
    crosses,
  ),
  'JSON there and back': update(() => 'return JSON.parse(JSON.stringify(s));', foreign),
  'JSON in': make(
    (p) => `return JSON.parse(JSON.stringify(${anyRow(p)}))${p.one('', ` as ${p.T}`)};`,
    foreign,
  ),
  'JSON merged in': update(
    (p) => `return { ...s, ...JSON.parse(JSON.stringify({ ${p.patch()} })) };`,
    foreign,
  ),
  'JSON behind a generic': make(
    (p) =>
      `const load_N = <V,>(text: string): V => JSON.parse(text);\n---\nreturn load_N<${p.T}>(JSON.stringify(${anyRow(p)}));`,
    foreign,
  ),
  logged: read((p) => `console.log(${p.one('s', '{ s }', '[s]')});\nreturn n;`, crosses),
  'logged by a helper': read(
    (p) =>
      `const trace_N = ${p.one('(value: unknown)', '(value: object)', '<V,>(value: V)', '(...value: unknown[])')} => JSON.stringify(value);\n---\nreturn trace_N(s);`,
    crosses,
  ),
  'thrown and caught': read(
    () => 'try {\nthrow s;\n} catch (caught) {\nreturn JSON.stringify(caught);\n}',
    crosses,
  ),
  'Object.keys': read(
    (p) =>
      `return Object.${p.one('keys', 'entries', 'values', 'getOwnPropertyNames')}(s)${p.one('', '.length')};`,
    crosses,
  ),
  'keys of a rest': read(
    (p) => `const { ${p.field().name}: _taken, ...rest } = s;\nreturn Object.keys(rest);`,
    crosses,
  ),
  'keys of a wider copy': read(() => 'const copy = { ...s, more: n };\nreturn Object.keys(copy);', crosses),
  'for in': read(() => 'for (const key in s) console.log(key);\nreturn n;', crosses),
  in: read((p) => {
    const { name } = p.field();
    return `return ${p.one(`'${name}' in s`, `Object.hasOwn(s, '${name}')`, `s.hasOwnProperty('${name}')`, `Reflect.get(s, '${name}')`)};`;
  }, crosses),
  'computed key': read(
    (p) => `return ([${p.keys(p.someFields(), ', ')}] as const).map((key) => s[key]);`,
    crosses,
  ),
  'constant key': read(
    (p) => `const key = '${p.field().name}';\nconst { [key]: taken } = t;\nreturn [s[key], taken];`,
    crosses,
  ),
  'generic getter': read(
    (p) =>
      `const get_N = <V, K extends keyof V>(value: V, key: K) => value[key];\n---\nreturn get_N(s, '${p.field().name}');`,
    crosses,
  ),
  'computed write': update((p) => {
    const [field, state] = [p.field(), p.state()];
    const body = p.one('return { ...s, [key]: value };', 's[key] = value;\nreturn s;');
    return `function set_N<K extends keyof ${p.T}>(s: ${p.T}, key: K, value: ${p.T}[K]): ${p.T} {\n${body}\n}\n---
      return set_N(s, '${field.name}', ${p.valueIn(state, field)});`;
  }, foreign),
  'similar type': read((p) => {
    const some = p.someFields();
    return `const view_N = (like: { ${some.map(p.member).join('; ')} }) => [${some.map(({ name }) => `like.${name}`).join(', ')}];\n---\nreturn view_N(s);`;
  }, crosses),
  'similar type, all optional': read((p) => {
    const [flag, data] = [p.flag(), p.data()];
    return `interface Like_N {\n${flag.name}?: boolean;\n${data.name}?: unknown;\n}\n---
      ${p.one('const like: Like_N = s;', 'const like: Like_N = { ...s };', 'const likes: Like_N[] = [s];\nconst like = likes[0];')}\nreturn like.${flag.name};`;
  }, crosses),
  'similar type in a callback': list((p) => {
    const flag = p.flag();
    return `const isOn_N = ${p.one(`(like: { ${p.member(flag)} })`, `<V extends { ${p.member(flag)} }>(like: V)`)} => like.${flag.name};\n---\nreturn items.map(isOn_N);`;
  }, crosses),
  'written as a similar type': update((p) => {
    const field = p.field();
    return `function clear_N(like: { ${p.member(field)} }, n: number): void {\nlike.${field.name} = ${p.valueIn(p.state(), field)};\n}\n---\nclear_N(s, n);\nreturn s;`;
  }, foreign),
  'from a similar type': make(
    (p) => `interface Twin_N {\n${p.fields.map((field) => `${p.member(field)};`).join('\n')}\n}\n---
      const twin: Twin_N = { ${p.reset()} };\nreturn ${p.shared().length > 0 ? p.object([...p.shared(), '...twin']) : 'twin'};`,
    foreign,
  ),
  'cast in': make((p) => `return ${anyRow(p)} as ${p.one('', 'unknown as ', 'any as ')}${p.T};`, foreign),
  'cast of a valid literal': make(
    (p) => `return ${p.one(`${p.literal()} as ${p.T}`, `<${p.T}>${p.literal()}`)};`,
  ),
  'cast of an empty object': make(
    (p) => `const value = {} as ${p.T};\n${p.writes('value').join('\n')}\nreturn value;`,
    foreign,
  ),
  'cast out': read(
    (p) => `return (s as ${p.one('any', 'unknown as Record<string, unknown>')}).${p.field().name};`,
    crosses,
  ),
  'any in': make((p) => `const loose: any = ${anyRow(p)};\nreturn loose;`, foreign),
  'any out': read(
    (p) => `const peek_N = (loose: any) => loose.${p.field().name};\n---\nreturn peek_N(s);`,
    crosses,
  ),
  'written through any': update((p) => `${p.writes('(s as any)')[0]}\nreturn s;`, foreign),
  'type predicate from unknown': make(
    (p) => `const is_N = (value: unknown): value is ${p.T} => typeof value === 'object';\n---
      const raw: unknown = ${anyRow(p)};\nreturn is_N(raw) ? raw : ${p.literal()};`,
    foreign,
  ),
  'suppressed error': make((p) => `// @ts-ignore\nreturn ${anyRow(p)};`, foreign),
  'unchecked reader': read(
    (p) =>
      `return [s.${p.field().name}, ${p.condition(
        's.',
        p.fields.filter(({ kind }) => kind !== 'tag'),
        0,
      )}];`,
    { ...crosses, unchecked: true },
  ),
  'unchecked writer': update(
    (p) => `return { ...s, ${p.entry(p.state(), p.one(...p.fields.filter(({ kind }) => kind !== 'tag')))} };`,
    { ...foreign, unchecked: true },
  ),
};
