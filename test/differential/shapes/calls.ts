import type { Phrases } from '../phrases';
import { read, type Shapes } from './shape';

const call = (p: Phrases, flags: string[], first = 'n') => `${p.model.name}(${[first, ...flags].join(', ')})`;
const flagsOf = (p: Phrases) => {
  const { on } = p.state();
  return p.fields.map(({ name }) => `${on.includes(name)}`);
};
/** The flags of one state, with one of them computed. */
const withOne = (p: Phrases, code: string) => flagsOf(p).with(p.random.below(p.fields.length), code);

/** The ways to call a function with flag parameters. */
export const calls: Shapes = {
  'call with literals': read(
    (p) =>
      `return ${call(
        p,
        flagsOf(p).map((flag) => p.one(flag, `/* why */ ${flag}`, `(${flag})`)),
      )};`,
  ),
  'call with one flag computed': read(
    (p) =>
      `return ${call(p, withOne(p, p.one('n > 0', '!n', p.noted('n > 0'), 'n > 0 || n < 0')), p.sometimesNoted('n'))};`,
  ),
  'call with every flag computed': read(
    (p) =>
      `return ${call(
        p,
        p.fields.map((_, at) => p.sometimesNoted(p.one(`n === ${at}`, `n > ${at}`))),
        p.sometimesNoted('n'),
      )};`,
  ),
  'call with opposite flags': read(
    (p) =>
      `const yes = n > 0;\nreturn ${call(
        p,
        p.fields.map((_, at) => ['yes', '!yes', 'false'][at]),
      )};`,
  ),
  'call whose flag changes on the way': read(
    (p) =>
      `let yes = n > 0;\nconst flip = () => (yes = !yes);\nreturn ${call(
        p,
        p.fields.map(() => p.one('yes', 'flip()', '!yes')),
        p.one('n', 'Number(flip())'),
      )};`,
  ),
  'call that leaves flags out': read(
    (p) =>
      `return ${p.one(call(p, flagsOf(p).slice(0, -1)), call(p, withOne(p, 'undefined')), call(p, withOne(p, 'n > 0 ? undefined : false')))};`,
  ),
  'call in a row that is ruled out': read(
    (p) =>
      `return ${call(
        p,
        p.fields.map(() => 'true'),
      )};`,
  ),
  'call through any': read(
    (p) => `const loose: any = [0, 'yes', null][n];\nreturn ${call(p, withOne(p, 'loose'))};`,
    { crosses: true },
  ),
  'call with spread flags': read(
    (p) => `const flags = [${flagsOf(p).join(', ')}] as const;\nreturn ${call(p, ['...flags'])};`,
  ),
  'call through a wrapper': read(
    (p) => `const wrap_N = (${p.fields.map(({ name }) => `${name}: boolean`).join(', ')}) => ${call(
      p,
      p.fields.map(({ name }) => name),
      '1',
    )};\n---
      return wrap_N(${withOne(p, 'n > 0').join(', ')});`,
  ),
  'call through another name': read((p) => {
    const [{ name }, flags] = [p.model, flagsOf(p).join(', ')];
    return p.one(
      `const other = ${name};\nreturn other(n, ${flags});`,
      `return ${name}.call(undefined, n, ${flags});`,
      `return ${name}.bind(undefined, n)(${flags});`,
      `const table = { ${name} };\nreturn table.${name}(n, ${flags});`,
      `const apply = (work: (n: number, ...flags: boolean[]) => string) => work(n, ${flags});\nreturn apply(${name});`,
      `const given: Parameters<typeof ${name}> = [n, ${flags}];\nreturn ${name}(...given);`,
    );
  }),
  'call in a call': read((p) => `return ${call(p, withOne(p, `${call(p, flagsOf(p))}.length > 4`))};`),
};
