import type { Phrases } from '../phrases';
import { list, make, read, update, type Shapes } from './shape';

const foreign = { foreign: true };

/** A literal for a state that holds some data, with that data given by `code`. */
function holding(p: Phrases, code: (value: string) => string): string {
  const { field, name, state } = p.held();
  const rest = p
    .spelled(state)
    .filter((other) => other !== field)
    .map((other) => p.entry(state, other));
  return p.object([...p.shared(), ...rest, `${name}: ${code(p.value(field))}`]);
}

/** Values that travel, change on the way, or are not what their types say. */
export const flows: Shapes = {
  'data from a lookup that misses': make(
    (p) =>
      `return ${holding(p, (value) => p.one(`[${value}][n]`, `(({ a: ${value} }) as const)[n ? 'a' : ('b' as 'a')]`, `[${value}].slice(n).pop()!`))};`,
    foreign,
  ),
  'missing data that passes through a variable': make((p) => {
    let source = '';
    const literal = holding(p, (value) => ((source = `[${value}].slice(n)`), 'found'));
    return `${p.one(`const [found] = ${source};`, `const found = ${source}[0];`, `const pick = () => ${source}[0];\nconst found = pick();`, `const { found } = { found: ${source}[0] };`)}\nreturn ${literal};`;
  }, foreign),
  'missing data that passes through a parameter': make((p) => {
    let source = '';
    const literal = holding(p, (value) => ((source = `[${value}]`), 'found'));
    return `const all = ${source};\nconst build = (found: (typeof all)[number]): ${p.T} => (${literal});\nreturn build(${p.one('all[n]', 'all.at(n)!', 'JSON.parse(n ? "null" : JSON.stringify(all[0]))')});`;
  }, foreign),
  'a flag that is no boolean': make((p) => {
    const [flag, state] = [p.flag(), p.state()];
    const rest = p
      .spelled(state)
      .filter((field) => field !== flag)
      .map((field) => p.entry(state, field));
    return `const flags: boolean[] = [true, false];\nreturn ${p.object([...p.shared(), ...rest, `${flag.name}: flags[n]`])};`;
  }, foreign),
  'spread of an entry that is missing': read(
    (p) => `const table: Record<number, ${p.T}> = { 1: s };
      const next: typeof table = { ...table, [n]: { ...table[n], ${p.one(p.patch(), p.reset())} } };\nreturn ${p.dump('next[n]')};`,
  ),
  'spread of a value that may be missing': update(
    (p) =>
      `const maybe = n > 0 ? s : undefined;\nreturn ${p.one(`{ ...${p.literal()}, ...maybe }`, p.object([...p.shared(), '...maybe', p.reset()]), `{ ...(maybe ?? ${p.literal()}), ${p.patch()} }`)};`,
  ),
  'spread whose source changes on the way': update((p) => {
    const data = p.data();
    const change = p.one(`current = ${p.literal()};`, p.writes('current').join('\n'));
    const entries = [
      '...current',
      `${data.name}: change()`,
      p.entry(p.state(), p.one(...p.fields.filter((field) => field !== data))),
    ];
    return `let current = s;\nconst change = () => {\n${change}\nreturn ${p.value(data)};\n};\nreturn ${p.object(p.one(entries, entries.toReversed()))};`;
  }),
  'spread with an await': update((p) => {
    const data = p.data();
    return `let current = s;\nvoid Promise.resolve().then(() => (current = ${p.literal()}));
      return { ...current, ${data.name}: await Promise.resolve(${p.value(data)}), ${p.entry(p.state(), p.one(...p.fields.filter((field) => field !== data)))} };`;
  }),
  'values that count': make((p) => {
    const state = p.state();
    const entries = p.random.shuffled(p.fields).map((field) => {
      if (field.kind === 'flag')
        return `${field.name}: ${p.one('n++ > 0', 'n-- > 1', p.valueIn(state, field))}`;
      return p.entry(state, field).replace('repeat(n)', 'repeat(++n + 3)').replace('n * 2', 'n++');
    });
    return `return ${p.object([...entries, ...p.shared()])};`;
  }),
  'taken apart and put together': update((p) => {
    const [changed, state] = [p.one(p.field(), undefined), p.state()];
    const entries = p.fields.map((field) => (field === changed ? p.entry(state, field) : field.name));
    return `const { ${p.names(p.fields)} } = s;\nreturn ${p.object([...p.shared(), ...entries])};`;
  }),
  'fields from two values': update(
    (p) =>
      `const other: ${p.T} = ${p.literal()};\nreturn ${p.object([...p.shared(), ...p.fields.map(({ name }) => `${name}: ${p.one('s', 'other')}.${name}`)])};`,
  ),
  'assigned over another': update(
    (p) =>
      `const other: ${p.T} = ${p.literal()};\n${p.one('Object.assign(s, other);\nreturn s;', 'return Object.assign(other, s);')}`,
  ),
  'a field copied over': update((p) => {
    const { name } = p.field();
    return `const other: ${p.T} = ${p.literal()};\ns.${name} = other.${name};\nreturn s;`;
  }),
  'written by reflection': update(
    (p) => {
      const field = p.field();
      const value = p.valueIn(p.state(), field);
      return `${p.one(`Reflect.set(s, '${field.name}', ${value})`, `Object.defineProperty(s, '${field.name}', { value: ${value} })`, `Reflect.deleteProperty(s, '${field.name}')`)};\nreturn s;`;
    },
    { crosses: true, foreign: true },
  ),
  'written by a generic setter': update(
    (p) => {
      const field = p.field();
      return `function put_N<V, K extends keyof V>(target: V, key: K, value: V[K]): void {\ntarget[key] = value;\n}\n---
        put_N(s, '${field.name}', ${p.valueIn(p.state(), field)});\nreturn s;`;
    },
    { crosses: true, foreign: true },
  ),
  'written as a derived type': update((p) => {
    const some = p.someFields();
    const type = p.one(`Partial<${p.T}>`, `Pick<${p.T}, ${p.keys(some)}>`);
    return `const part: ${type} = s;\npart.${some[0].name} = ${p.valueIn(p.state(), some[0])};\nreturn s;`;
  }),
  'copied by its entries': update(
    (p) =>
      `return Object.fromEntries(Object.entries(s).filter(([, value]) => value)) as ${p.one('', 'unknown as ')}${p.T};`,
    { crosses: true, foreign: true },
  ),
  'a constant that is shared and written': update(
    (p) => `const FIRST_N: ${p.T} = ${p.literal().replaceAll(/\bn\b/g, '1')};\n---
      const before = { ...FIRST_N };\nconst current = n > 0 ? FIRST_N : s;\n${p.writes('current').join('\n')}
      const after = { ...FIRST_N };\nObject.assign(FIRST_N, before);\nreturn n > 1 ? after : s;`,
  ),
  'spread into a wider value': read((p) => {
    const wider = p.one('{ ...s, more: n }', '{ more: n, ...s }', 'Object.assign({ more: n }, s)');
    const some = p.someFields();
    return `const widen_N = (s: ${p.T}, n: number) => (${wider});\n---
      ${p.one(`const wide = widen_N(s, n);\nreturn [wide.more, ${p.condition('wide.')}];`, `const { more, ${p.names(some)} } = widen_N(s, n);\nreturn [more, ${p.names(some)}];`)}`;
  }),
  'a flag laid over a wider value': read((p) => {
    const { name } = p.flag();
    return `const wide = { ...s, more: n, ${name}: ${p.one(`s.${name} || n > 1`, 'true', "'own'")} };\nreturn [wide.more, ${p.dump('wide')}];`;
  }),
  'a stand-in for a missing value': read((p) => {
    const { name } = p.flag();
    return `const maybe = n > 0 ? s : undefined;\n${p.one(`return (maybe ?? { ${name}: true }).${name};`, `const { ${name} } = maybe ?? {};\nreturn ${name};`, `const { ${name} = true } = maybe || { ${name}: undefined };\nreturn ${name};`)}`;
  }),
  'one of two types': read((p) => {
    const { name } = p.flag();
    return `const pick_N = (s: ${p.T}, n: number) => (n > 0 ? s : ${p.one(`{ ${name}: true, more: n }`, p.literal())});\n---\nreturn pick_N(s, n).${name};`;
  }),
  'through a library': update(
    (p) =>
      p.one(
        'return (await Promise.all([s, n]))[0];',
        'return new Map([[n, s]]).get(n)!;',
        `return [...new Set([s])].concat(${p.literal()})[n % 2];`,
        `return Array.from({ length: 2 }, () => ({ ...s, ${p.patch()} }))[0];`,
        `return [n].reduce((last) => ({ ...last, ${p.patch()} }), s);`,
        `return [s].flatMap((one) => (${p.condition('one.')} ? [{ ...one, ${p.patch()} }] : [one]))[0];`,
        'return Object.create(s);',
        'return new Proxy(s, {});',
      ),
    foreign,
  ),
  'list updated by map': list(
    (p) =>
      `const next${p.one(`: ${p.T}[]`, '')} = items.map((s, at) => (at % 2 === n ? { ...s, ${p.patch()} } : s));\nreturn next.map((s) => ${p.dump()});`,
  ),
  'list seen as a wider one': list(
    (p) => {
      const flag = p.flag();
      return `const wide: { ${p.member(flag)} }[] = items;\nwide[n].${flag.name} = !wide[n].${flag.name};\nreturn items.map((s) => ${p.dump()});`;
    },
    { crosses: true, foreign: true },
  ),
  'compared field by field': read(
    (
      p,
    ) => `const same_N = <V extends object>(a: V, b: V) => (Object.keys(a) as (keyof V)[]).every((key) => a[key] === b[key]);\n---
      return ${p.one('same_N(s, t)', `same_N(s, { ...s, ${p.patch()} })`)};`,
    { crosses: true },
  ),
  'data in operators': read((p) => {
    const { field, name, state, member } = p.held();
    const code = `s.${name}`;
    const uses = [
      `!${code}?${member}`,
      `(${code} ?? ${p.value(field)})${member}`,
      `${code}?${member} === undefined`,
      `typeof ${code}`,
      `(${code} || null) ?? n`,
      `[${code}].filter(Boolean).length`,
      `\`\${${code}?${member} ?? '-'}\``,
      `(${code}?${member} ?? 0) + '!'`,
      `${code} ? 1 : 0`,
      `!!${code} === n > 0`,
    ];
    return `return ${p.inState(state)} && [${p.random.shuffled(uses).slice(0, 3).join(', ')}];`;
  }),
  'dead branch that declares': read((p) => {
    const { field, name, state } = p.held();
    const [absent, present] = [p.isAbsent(`s.${name}`, field), p.isPresent(`s.${name}`, field)];
    const body = p.one(
      `if (${absent}) {\nvar late: number | undefined = 1;\n}\nreturn late;`,
      `const text = 'outer';\nif (${present}) {\nconst text = 'inner';\nconsole.log(text);\n}\nreturn text;`,
      `if (n > 0) if (${absent}) return 'a';\nelse return 'b';\nreturn 'c';`,
      `if (n > 0) {\nconsole.log(n);\n} else if (${absent}) return 'a';\nelse console.log('else');\nreturn 'c';`,
      `for (const turn of [1, 2]) if (${absent}) continue;\nreturn 'after';`,
      `if (${present}) console.log('a');\n[n].forEach((one) => console.log(one));\nreturn 'after';`,
    );
    return `if (!(${p.inState(state)})) return 'other';\n${body}`;
  }),
  'chain on a value that may be missing': read((p) => {
    const arms = p.states.map((state) => `if (${p.inState(state, 'maybe?.')}) return '${state.name}';`);
    return `const maybe = n > 0 ? s : undefined;\n${arms.join('\n')}\nreturn 'none';`;
  }),
  'chain whose arms write': update((p) => {
    const arms = p.states.map(
      (state) => `if (${p.inState(state)}) {\nconsole.log('${state.name}');\n${p.writes().join('\n')}\n}`,
    );
    return `${arms.join(p.one('\n', ' else '))}\nreturn s;`;
  }),
};
