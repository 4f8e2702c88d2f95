import type { Phrases } from '../phrases';
import { capitalised } from '../subjects/subject';
import { read, update, type Shapes } from './shape';

const moves = (p: Phrases) => p.writes().join('\n');

/** The writes of one move, with a statement somewhere after the first. */
export function interrupted(p: Phrases, statement: string): string {
  const writes = p.writes();
  return writes.toSpliced(1 + p.random.below(writes.length), 0, statement).join('\n');
}

/** What methods and handlers do to their own fields. */
export const members: Shapes = {
  move: update((p) => `${moves(p)}\nreturn s;`),
  'move after an early return': update((p) => `if (${p.condition()}) return s;\n${moves(p)}\nreturn s;`),
  'move in branches': update((p) => {
    const [first, ...rest] = p.writes();
    return `${first}\nif (${p.one('n > 0', p.condition())}) {\n${rest.join('\n')}\n} else {\n${moves(p)}\n}\nreturn s;`;
  }),
  'two moves': update((p) => `${moves(p)}\n${p.one('', "console.log('between');")}\n${moves(p)}\nreturn s;`),
  'move with effects': update(
    (p) =>
      `${p
        .writes()
        .map((write) => write.replace(/= (.*);/, (_, value) => `= ${p.sometimesNoted(value)};`))
        .join('\n')}\nreturn s;`,
  ),
  'move that reads what it wrote': update((p) => {
    const [a, b] = [p.flag(), p.flag()];
    return `s.${a.name} = ${p.one('n > 0', `!s.${a.name}`)};\ns.${b.name} = ${p.one('!', '!!')}s.${a.name};\nreturn s;`;
  }),
  'flag from its data': update((p) => {
    const [{ field, name }, flag] = [p.held(), p.flag()];
    return `const found = n > 1 ? ${p.none(field)} : ${p.value(field)};\ns.${name} = found;\ns.${flag.name} = ${p.one('!!found', 'found != null', `s.${name} != null`)};\nreturn s;`;
  }),
  'flag from a lookup': update((p) => {
    const [{ field, name }, flag] = [p.held(), p.flag()];
    return `const found = [${p.value(field)}][n];\ns.${name} = found;\ns.${flag.name} = ${p.one('!!found', 'found != null', 'found !== undefined')};\nreturn s;`;
  }),
  'request with try and finally': update((p) => {
    const [flag, data, other] = [p.flag(), p.data(), p.data()];
    const fetch = `const fetch = ${p.one('', 'async ')}() => {\nconsole.log(${p.dump()});\nif (n === 1) throw new Error('no');\nreturn ${p.value(data)};\n};`;
    return `${fetch}\ns.${flag.name} = true;\n${p.one('', `s.${other.name} = ${p.none(other)};\n`)}try {\ns.${data.name} = ${fetch.includes('async') ? 'await ' : ''}fetch();
      } catch {\ns.${other.name} = ${p.value(other)};\n} finally {\ns.${flag.name} = false;\n}\nreturn s;`;
  }),
  'move that a callback interrupts': update(
    (p) => `const emit = () => {\nif (n > 0) {\n${moves(p)}\n}\n};\n${interrupted(p, 'emit();')}\nreturn s;`,
  ),
  'move seen halfway': update(
    (p) =>
      `${interrupted(p, p.one(`console.log(${p.dump()});`, `[1].forEach(() => console.log(${p.condition()}));`))}\nreturn s;`,
  ),
  'move with an exit halfway': update((p) => `${interrupted(p, 'if (n === 1) return s;')}\nreturn s;`),
  'move in a loop': update(
    (p) =>
      `for (let turn = 0; turn < n; turn++) {\n${interrupted(p, `if (${p.condition()}) continue;`)}\n}\nreturn s;`,
  ),
  'move after a guard and an await': update(
    (p) =>
      `if (!(${p.inState(p.state())})) return s;\nconst later = Promise.resolve().then(() => {\n${moves(p)}\n});\nawait later;\n${p.writes()[0]}\nreturn s;`,
  ),
  'use, then reset': read((p) => {
    const { name, state, member } = p.held();
    return `if (!(${p.inState(state)})) return 'other';\n${interrupted(p, `console.log(s.${name}${p.one('!', '?')}${member});`)}\nreturn ${p.dump()};`;
  }),
};

/** What only a `useState` setter can do. */
export const setters: Shapes = {
  'functional update': update((p) => {
    const { name } = p.flag();
    return `${p.one('', p.writes()[0])}\nset${capitalised(name)}((on) => ${p.one('!on', 'on || n > 0', '!on')});\n${p.one('', p.writes()[0])}\nreturn s;`;
  }),
  'functional update of data': update((p) => {
    const data = p.data();
    return `set${capitalised(data.name)}((old) => ${p.one(`old ?? ${p.value(data)}`, `(old ? ${p.none(data)} : old)`)});\n${p.one('', p.writes()[0])}\nreturn s;`;
  }),
  'setter as a value': update((p) => {
    const setter = `set${capitalised(p.flag().name)}`;
    return `${p.one(`[n > 0].forEach(${setter});`, `const set = ${setter};\nset(n > 0);`, `n > 0 && ${setter}(true);`)}\nreturn s;`;
  }),
  'read after a set': read((p) => `${moves(p)}\nreturn [${p.condition()}, ${p.dump()}];`),
};
