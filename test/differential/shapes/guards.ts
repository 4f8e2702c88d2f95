import type { State } from '../model';
import type { Phrases } from '../phrases';
import { list, read, type Shapes } from './shape';

type Held = ReturnType<Phrases['held']>;

/** Statements that use a field with care. Whether the care is needed depends on the rest of the program. */
function careful(p: Phrases, { field, name, member }: Held, at = 's'): string {
  const code = `${at}.${name}`;
  return p.one(
    `return ${code}!${member};`,
    `return ${code}?${member};`,
    `return ${code}?${member} ?? 'fallback';`,
    `return ${code} ?? ${p.sometimesNoted("'fallback'")};`,
    `return ${code} || 'fallback';`,
    `return ${code} && ${code}${member};`,
    `return ${p.isPresent(code, field)} ? ${code}${member} : 'fallback';`,
    `if (${p.isAbsent(code, field)}) throw new Error('missing');\nreturn ${code}${member};`,
    `if (${p.isAbsent(code, field)}) {\nconsole.log('missing');\nreturn 'none';\n}\nreturn ${code};`,
    `if (${p.isPresent(code, field)}) {\nconst n = ${code};\nconsole.log(n);\n} else {\nconsole.log('missing');\n}\nreturn n;`,
    `if (${p.noted('n > 1')} || ${p.isAbsent(code, field)}) return 'none';\nreturn ${code};`,
  );
}

/** A check of the state, something in between, and a careful use. */
function guarded(p: Phrases, between: (held: Held) => string, at = 's'): string {
  const held = p.held();
  const test = p.inState(held.state, `${at}.`);
  const body = [between(held), careful(p, held, at)].filter(Boolean).join('\n');
  return p.one(`if (${test}) {\n${body}\n}\nreturn 'other';`, `if (!(${test})) return 'other';\n${body}`);
}

function result(p: Phrases, state: State): string {
  const field = p.fields.find(({ kind, name }) => kind === 'data' && state.on.includes(name));
  return field ? `\`${state.name} \${s.${field.name}${p.one('', '!')}}\`` : `'${state.name}'`;
}

function chain(p: Phrases, arm: (state: State) => string, states = p.random.shuffled(p.states)): string {
  return states.map((state) => `if (${p.inState(state)}) {\n${arm(state)}\n}`).join(' else ');
}

/** Code that the clean-up may shorten, and code that only looks like it. */
export const guards: Shapes = {
  'careful use': read((p) => guarded(p, () => '')),
  'careful use, no check': read((p) => careful(p, p.held())),
  'careful use after any check': read(
    (p) => `if (${p.condition()}) return 'other';\n${careful(p, p.held())}`,
  ),
  'careful use of another value': read((p) => {
    const held = p.held();
    return `if (!(${p.inState(held.state)})) return 'other';\n${careful(p, held, 't')}`;
  }),
  'check with the data in it': read((p) => {
    const { field, name, state, member } = p.held();
    return `if (${p.inState(state)} && ${p.isPresent(`s.${name}`, field)}) return s.${name}${member};\nreturn 'other';`;
  }),
  'check of an impossible state': read((p) => {
    const [a, b] = p.twoStates();
    return `if (${p.inState(a)} && ${p.inState(b)}) ${p.one("throw new Error('both');", "return 'both';")}\nreturn 'fine';`;
  }),
  'assertion function': read((p) => {
    const { name, state, member } = p.held();
    return `function assert_N(fact: unknown): asserts fact {\nif (!fact) throw new Error('assertion');\n}\n---
      assert_N(${p.inState(state)});\nassert_N(s.${name});\nreturn s.${name}${member};`;
  }),
  'written by a call in between': read(
    (p) => `const move = () => {\n${p.writes().join('\n')}\n};\n${guarded(p, () => 'if (n > 0) move();')}`,
  ),
  'written through an alias in between': read(
    (p) => `const alias = n > 0 ? s : t;\n${guarded(p, () => p.writes('alias').join('\n'))}`,
  ),
  'replaced by a call in between': read(
    (p) =>
      `let current = s;\nconst swap = () => {\ncurrent = t;\n};\n${guarded(p, () => 'swap();', 'current')}`,
  ),
  'property replaced in between': read(
    (p) =>
      `const box = { inner: s };\nconst swap = (other: typeof box) => {\nother.inner = t;\n};\n${guarded(p, () => 'swap(box);', 'box.inner')}`,
  ),
  'replaced during an await': read(
    (p) =>
      `const box = { inner: s };\nvoid Promise.resolve().then(() => (box.inner = t));\n${guarded(p, () => 'await null;', 'box.inner')}`,
  ),
  'getter that changes': read(
    (p) =>
      `let turn = 0;\nconst box = { get inner() { return turn++ < 1 + n ? s : t; } };\n${guarded(p, () => '', 'box.inner')}`,
  ),
  'element replaced in between': list((p) =>
    guarded(p, () => p.one('items.reverse();', 'items.shift();'), 'items[0]'),
  ),
  'closure called later': read((p) => {
    const held = p.held();
    return `if (!(${p.inState(held.state)})) return 'other';\nconst later = () => {\n${careful(p, held)}\n};
      ${p.one('s = t;', p.writes().join('\n'))}\nreturn later();`;
  }),
  'written later in a loop': read((p) => {
    const { name, state } = p.held();
    return `const move = () => {\n${p.writes().join('\n')}\n};\nif (${p.inState(state)}) {\nfor (const turn of [1, 2]) {\nconsole.log(turn, s.${name} ?? 'fallback');\nmove();\n}\n}\nreturn n;`;
  }),
  'chain of returns': read((p) => {
    const [last, ...others] = p.random.shuffled(p.states);
    const arms = others.map((state) => `if (${p.inState(state)}) return ${result(p, state)};`);
    const end = p.one(
      `return ${result(p, last)};`,
      `if (${p.inState(last)}) return ${result(p, last)};\n${p.one("throw new Error('unknown');", "return 'unknown';")}`,
    );
    return `${arms.join('\n')}\n${end}`;
  }),
  'chain of branches': read(
    (p) =>
      `${chain(p, (state) => `const text = ${result(p, state)};\nconsole.log(text);`)}${p.one('', " else {\nconsole.log('unknown');\n}")}\nreturn n;`,
  ),
  'chain that misses a state': read(
    (p) =>
      `${chain(p, (state) => `return ${result(p, state)};`, p.random.shuffled(p.states).slice(1))}\nreturn 'rest';`,
  ),
  'chain that falls through': read((p) => {
    const arms = p.states.map(
      (state) =>
        `if (${p.inState(state)}) {\nconsole.log('${state.name}');\n${p.one('return 1;', 'if (n > 0) return 2;', 's = t;')}\n}`,
    );
    return `${arms.join('\n')}\nreturn 0;`;
  }),
  'chain in a loop': list(
    (p) =>
      `for (const s of items) {\n${chain(p, (state) => `console.log('${state.name}');\n${p.one('', 'continue;', 'if (n === 1) break;')}`)}\nconsole.log('after');\n}\nreturn n;`,
  ),
  'chain of conditionals': read(
    (p) =>
      `return ${p.states.map((state) => `${p.inState(state)} ? ${result(p, state)} : `).join('')}'unknown';`,
  ),
  'switch on the tag': read((p) => {
    const [tag, held] = [p.tag(), p.held()];
    const other = p.one(...p.states.filter((state) => state !== held.state));
    const before = p.one(
      '',
      `case ${p.valueIn(other, tag)}:\n`,
      `case ${p.valueIn(other, tag)}:\nconsole.log('falls');\n`,
    );
    return `switch (s.${tag.name}) {\n${before}case ${p.valueIn(held.state, tag)}: {\n${careful(p, held)}\n}\ndefault:\nreturn 'other';\n}`;
  }),
};
