import { list, read, type Shapes } from './shape';

export const reads: Shapes = {
  'every field': read((p) => `return ${p.dump()};`),
  'one field': read((p) => `return s${p.one(`.${p.field().name}`, `['${p.field().name}']`)};`),
  'condition as a value': read((p) => `return ${p.condition()};`),
  if: read((p) => `if (${p.condition()}) return 'a';\nelse if (${p.condition()}) return 'b';\nreturn 'c';`),
  conditional: read((p) => `return ${p.condition()} ? 'a' : ${p.condition()} ? 'b' : 'c';`),
  loops: read((p) =>
    p.one(
      `let turns = 0;\nwhile (turns++ < 2 && (${p.condition()})) console.log(turns);\nreturn turns;`,
      `let turns = 0;\ndo {\nif (++turns > 2) break;\n} while (${p.condition()});\nreturn turns;`,
      `for (let at = 0; ${p.condition()}; at++) if (at > 1) return at;\nreturn -1;`,
    ),
  ),
  precedence: read((p) => {
    const [a, b] = [`s.${p.flag().name}`, `s.${p.flag().name}`];
    const positions = [
      `!${a} === !${b}`,
      `${a} !== ${b}`,
      `${a} === t.${p.flag().name}`,
      `'is ' + ${a}`,
      `${a} + '!'`,
      `typeof ${a}`,
      `+!${a}`,
    ];
    const more = [
      `Number(${a}) + 1`,
      `${a}?.toString()`,
      `\`\${${a}}\``,
      `${a} ?? 'unset'`,
      `(${a} || ${b}) ?? n`,
      `${a} && n`,
      `${a} || n`,
      `({ on: ${a} })`,
    ];
    return `return [${p.random
      .shuffled([...positions, ...more])
      .slice(0, 3)
      .join(', ')}];`;
  }),
  'condition as a statement': read(
    (p) => `console.log('first');\ns.${p.flag().name} ${p.one('&&', '||')} console.log('then');\nreturn n;`,
  ),
  'switch on a field': read((p) => {
    const field = p.one(...p.fields.filter(({ kind }) => kind !== 'data'));
    return `switch (s.${field.name}) {\ncase ${p.valueIn(p.state(), field)}:\nreturn 'a';\ndefault:\nreturn 'b';\n}`;
  }),
  'switch on true': read(
    (p) =>
      `switch (true) {\ncase ${p.condition()}:\nreturn 'a';\ncase s.${p.flag().name}:\nreturn 'b';\n}\nreturn 'c';`,
  ),
  'two values': read(
    (p) =>
      `return ${p.condition('s.', p.fields, 1)} ${p.one('&&', '||')} ${p.condition('t.', p.fields, 1)} ? 'a' : 'b';`,
  ),
  'receiver with effects': read(
    (p) =>
      `let turn = n;\nconst next = () => (${p.noted('turn++')} % 2 ? s : t);\nreturn [${p.condition('next().')}, turn];`,
  ),
  'receiver that is a getter': read(
    (p) =>
      `let turn = n;\nconst box = { get value() { return turn++ % 2 ? s : t; } };\nreturn [${p.condition('box.value.')}, turn];`,
  ),
  'receiver in parentheses': read(
    (p) =>
      `return ${p.condition(p.one('(n > 0 ? s : t).', '(await Promise.resolve(s)).', '[s, t][n % 2].'), p.fields, 1)};`,
  ),
  'receiver reassigned inside': read(
    (p) =>
      `let current = s;\nreturn ${p.condition('current.', p.fields, 0)} && (current = t) && ${p.condition('current.', p.fields, 0)};`,
  ),
  'optional chain': read(
    (p) =>
      `const maybe = n > 0 ? s : ${p.one('undefined', 'null')};\nreturn [maybe?.${p.field().name}, ${p.condition('maybe?.')}];`,
  ),
  'optional chain in a condition': read(
    (p) =>
      `const maybe = n > 0 ? s : undefined;\nif (${p.condition('maybe?.')}) return 'a';\nreturn maybe?.${p.flag().name} ?? 'none';`,
  ),
  'long optional chain': read(
    (p) =>
      `const box: { inner: ${p.T} } | undefined = n > 0 ? { inner: s } : undefined;\nreturn [box?.inner.${p.field().name}, ${p.condition('box?.inner.', p.fields, 1)}];`,
  ),
  'optional chain that narrows': read((p) => {
    const { name, state, member } = p.held();
    return `const maybe = n > 0 ? s : undefined;\nreturn ${p.inState(state, 'maybe?.')} ? maybe${p.one('?', '!')}.${name}${p.one('!', '?')}${member} : 'none';`;
  }),
  destructuring: read((p) => {
    const some = p.someFields();
    return `const { ${p.names(some)} } = s;\nreturn [${p.condition('', some)}, ${p.names(some)}];`;
  }),
  'destructuring that narrows': read((p) => {
    const { name, state, member } = p.held();
    return `const { ${p.names(p.fields)} } = s;\nif (${p.inState(state, '')}) return ${name}${p.one('!', '?')}${member};\nreturn 'none';`;
  }),
  'destructuring with renames': read((p) => {
    const [a, b] = p.someFields();
    return `const status = n, kind = 'k';\nconst { ${a.name}: first, ${b.name}: second } = s;\nreturn { first, second, status, kind };`;
  }),
  'destructuring with defaults': read((p) => {
    const some = p.someFields();
    const elements = some.map(
      (field) =>
        `${field.name} = ${p.sometimesNoted(field.kind === 'data' ? p.value(field) : p.valueIn(p.state(), field))}`,
    );
    return `const { ${elements.join(', ')} } = s;\nreturn { ${p.names(some)} };`;
  }),
  'destructuring with a rest': read((p) => {
    const [a, b] = p.someFields();
    return `const { ${a.name}, ...rest } = s;\nreturn [${a.name}, rest.${b.name}];`;
  }),
  'destructured parameter': read((p) => {
    const some = p.someFields();
    const head = `({ ${p.names(some)} }: ${p.T}, n: number)`;
    const result = `${p.condition('', some)} ? [${p.names(some)}] : n`;
    return `${p.one(`const view_N = ${head} => ${result};`, `function view_N${head} {\nreturn ${result};\n}`)}\n---\nreturn view_N(s, n);`;
  }),
  'nested destructuring': read((p) => {
    const some = p.someFields();
    return `const ${p.one(`{ inner: { ${p.names(some)} } } = { inner: s }`, `[{ ${p.names(some)} }] = [s]`)};\nreturn [${p.names(some)}];`;
  }),
  'destructuring that is reassigned': read((p) => {
    const { name } = p.flag();
    return `let { ${name} } = s;\nif (n === 1) ${name} = !${name};\nif (n === 2) ({ ${name} } = t);\nreturn ${name};`;
  }),
  'destructuring before a write': read((p) => {
    const some = p.someFields();
    return `const { ${p.names(some)} } = s;\n${p.one(p.writes().join('\n'), 's = t;')}\nreturn [${p.condition('', some)}, ${p.names(some)}, ${p.condition()}];`;
  }),
  'shadowed name': read((p) => {
    const { name } = p.flag();
    return `const { ${name} } = s;\nconst inner = (status: string, s = t) => [status, ${name}, s.${name}];\nreturn inner('own');`;
  }),
  'condition in a constant': read((p) => {
    const { name, state, member } = p.held();
    return `const ready = ${p.inState(state)};\nreturn ready ? s.${name}${p.one('!', '?')}${member} : ready;`;
  }),
  'condition in a function': read((p) => {
    const { name, state, member } = p.held();
    return `const ready_N = (s: ${p.T}) => ${p.inState(state)};\n---\nreturn ready_N(s) ? s.${name}${p.one('!', '?')}${member} : 'none';`;
  }),
  closure: read((p) => {
    const { name, state, member } = p.held();
    const at = p.one('s', 'box.inner');
    return `const box = { inner: s };\nif (${p.inState(state, `${at}.`)}) return [1, 2].map((by) => [by, ${at}.${name}${p.one('!', '?')}${member}]);\nreturn box.inner === t;`;
  }),
  'null against undefined': read((p) => {
    const { name } = p.data();
    return `if (${p.inState(p.state())}) return [s.${name} === null, s.${name} === undefined, String(s.${name})];\nreturn typeof s.${name};`;
  }),
  'shared fields': read((p) => {
    const shared = p.shared().map((entry) => /\w+/.exec(entry)?.[0]);
    return `return [${[...shared.map((name) => (name === 'describe' ? 's.describe()' : `s.${name}`)), p.condition()].join(', ')}];`;
  }),
  'filter then map': list((p) => {
    const { name, state, member } = p.held();
    return `return items.filter((s) => ${p.inState(state)}).map((s) => s.${name}${p.one(`!${member}`, `?${member}`, '')});`;
  }),
  'filter on data': list((p) => {
    const { field, name, member } = p.held();
    return `return items.filter((s) => ${p.isPresent(`s.${name}`, field)}).map((s) => [s.${name}!${member}, s.${p.field().name}]);`;
  }),
  'filter with patterns': list((p) => {
    const some = p.someFields();
    return `return items.filter(({ ${p.names(some)} }) => ${p.condition('', some)}).map(({ ${p.names(some)} }) => [${p.names(some)}]);`;
  }),
  find: list((p) => {
    const { name, state, member } = p.held();
    return `return [items.find((s) => ${p.inState(state)})?.${name}?${member}, items.some((s) => ${p.condition()}), items.every((s) => ${p.condition()})];`;
  }),
  sort: list((p) => {
    const { name } = p.flag();
    return `return [...items].sort((a, b) => Number(!!a.${name}) - Number(!!b.${name})).map((s) => items.indexOf(s));`;
  }),
  'loop with a pattern': list((p) => {
    const some = p.someFields();
    return `for (const { ${p.names(some)} } of items) ${p.one(`console.log(${p.names(some)});`, `if (${p.condition('', some)}) console.log(${p.names(some)});`)}\nreturn n;`;
  }),
  'element access': list(
    (p) => `let at = 0;\nreturn [${p.condition(p.one('items[n].', 'items[at++].', 'items[n * 40]?.'))}, at];`,
  ),
};
