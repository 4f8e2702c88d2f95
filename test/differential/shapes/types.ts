import { DATA_TYPES, genericField, typeOf } from '../model';
import { Unfit, type Phrases } from '../phrases';
import { list, make, read, update, type Shapes } from './shape';

/** A literal for a state, with one more field. */
const wider = (p: Phrases) => p.literal().replace('{ ', '{ more: n, ');

/** Types that are made from the subject. */
export const types: Shapes = {
  extends: make(
    (p) =>
      `interface Wider_N extends ${p.T} {\nmore: number;\n}\n---\nconst value: Wider_N = ${wider(p)};\nconsole.log(value.more, ${p.condition('value.')});\nreturn value;`,
  ),
  'extends and narrows': read((p) => {
    const flag = p.flag();
    const state = p.one(...p.states.filter(({ on }) => on.includes(flag.name)));
    return `interface Narrow_N extends ${p.T} {\n${flag.name}: true;\n}\n---\nconst value: Narrow_N = ${p.literal(state)};\nreturn ${p.dump('value')};`;
  }),
  intersection: update(
    (p) =>
      `type Wider_N = ${p.T} & { more: number };\n---\nconst value: Wider_N = { ...s, ${p.one('', `${p.patch()}, `)}more: n };\nconsole.log(${p.condition('value.')});\nreturn value;`,
  ),
  alias: read(
    (p) =>
      `type Other_N = ${p.one(p.T, `Readonly<${p.T}>`, `NonNullable<${p.T} | null>`)};\n---\nconst value: Other_N = n > 0 ? s : ${p.literal()};\nreturn ${p.condition('value.')};`,
  ),
  implements: read((p) => {
    if (p.shared().length > 0) throw new Unfit();
    const state = p.state();
    const members = p.fields.map(
      (field) => `${p.member(field)} = ${p.valueIn(state, field).replaceAll(/\bn\b/g, '1')};`,
    );
    return `class Own_N implements ${p.T} {\n${members.join('\n')}\nmove(n: number): void {\n${p.writes('this').join('\n')}\n}\n}\n---
      const own = new Own_N();\nif (n > 0) own.move(n);\nconst value: ${p.T} = own;\nreturn ${p.dump('value')};`;
  }),
  'Omit of a shared field': make((p) => {
    if (!p.model.has('shared')) throw new Unfit();
    const entries = [...p.shared().slice(1), p.reset()];
    return `type Draft_N = Omit<${p.T}, 'id'>;\n---\nconst draft: Draft_N = ${p.object(entries)};\nconsole.log(${p.condition('draft.')});\nreturn { ...draft, id: n };`;
  }),
  'Omit of a related field': read((p) => {
    const left = p.field();
    return `const value: Omit<${p.T}, '${left.name}'> = s;\nreturn ${p.condition(
      'value.',
      p.fields.filter((field) => field !== left),
    )};`;
  }),
  Pick: read((p) => {
    const some = p.someFields();
    const state = p.state();
    const own = p.one('t', p.object(some.map((field) => p.entry(state, field))));
    return `const view_N = (part: Pick<${p.T}, ${p.keys(some)}>, n: number) => ${p.condition('part.', some)};\n---\nreturn [view_N(s, n), view_N(${own}, n)];`;
  }),
  'Pick merged in': update((p) => {
    const [some, state] = [p.someFields(), p.state()];
    return `const part: Pick<${p.T}, ${p.keys(some)}> = ${p.object(some.map((field) => p.entry(state, field)))};\nreturn { ...s, ...part };`;
  }),
  'indexed access': read((p) => {
    const field = p.field();
    return `const value: ${p.one(`${p.T}['${field.name}']`, `typeof s.${field.name}`)} = n > 0 ? s.${field.name} : ${p.valueIn(p.state(), field)};\nreturn value;`;
  }),
  'indexed access in a parameter': update((p) => {
    const field = p.field();
    return `const set_N = (s: ${p.T}, ${field.name}: ${p.T}['${field.name}']): ${p.T} => ({ ...s, ${field.name} });\n---
      return n > 0 ? set_N(s, ${p.valueIn(p.state(), field)}) : set_N(s, ${p.valueIn(p.state(), field)});`;
  }),
  keyof: read((p) => `const keys: (keyof ${p.T})[] = [${p.keys(p.someFields(), ', ')}];\nreturn keys;`),
  'mapped type': read(
    (p) =>
      `type Copy_N<V> = { [K in keyof V]: V[K] };\n---\nconst value: Copy_N<${p.T}> = s;\nreturn ${p.condition('value.')};`,
  ),
  ReturnType: read(
    (p) =>
      `const first_N = (items: ${p.T}[]) => items[0];\n---\nconst value: ReturnType<typeof first_N> = n > 0 ? first_N([s]) : ${p.literal()};\nreturn ${p.dump('value')};`,
  ),
  'member of a union': read(
    (p) =>
      `const value: ${p.T} | string = n > 0 ? s : 'text';\nreturn typeof value === 'string' ? value : ${p.condition('value.')};`,
  ),
  'member of a union of objects': read(
    (p) => {
      const { name } = p.fields[0];
      return `const value: ${p.T} | { other: number } = n > 0 ? s : { other: n };\nreturn '${name}' in value ? value.${name} : 'other';`;
    },
    { crosses: true },
  ),
  constraint: read(
    (p) =>
      `function view_N<V extends ${p.T}>(value: V, n: number) {\nreturn [${p.condition('value.')}, value.${p.field().name}];\n}\n---\nreturn view_N(s, n);`,
  ),
  'constraint with a spread': update(
    (p) =>
      `function move_N<V extends ${p.T}>(value: V, n: number): V {\nreturn { ...value, ${p.patch()} };\n}\n---\nreturn move_N(s, n);`,
  ),
  'generic function': update((p) => {
    const field = genericField(p.model);
    if (!field) throw new Unfit();
    const { name } = field;
    return `function map_N<A, B>(s: ${p.model.name}<A>, change: (value: A) => B): ${p.model.name}<B> {
      return { ...s, ${name}: ${p.isAbsent(`s.${name}`, field)} ? ${p.none(field)} : change(s.${name}!) };\n}\n---\nreturn map_N(s, () => (${p.value(field)}));`;
  }),
  'type argument that can be missing': read((p) => {
    const field = genericField(p.model);
    if (!field) throw new Unfit();
    const state = p.one(...p.states.filter(({ on }) => on.includes(field.name)));
    const rest = p
      .spelled(state)
      .filter((other) => other !== field)
      .map((other) => p.entry(state, other));
    return `const wrap_N = <V,>(value: V, n: number): ${p.model.name}<V> => (${p.object([...p.shared(), ...rest, `${field.name}: value`])});
      const unwrap_N = <V,>(s: ${p.model.name}<V>) => (${p.inState(state)} ? (s.${field.name} ?? 'fallback') : 'other');\n---
      return [unwrap_N(wrap_N(undefined, n)), unwrap_N(wrap_N(null, n)), unwrap_N(wrap_N(0, n))];`;
  }),
  'own type predicate': list((p) => {
    const { field, name, state, member } = p.held();
    return `const has_N = (s: ${p.T}): s is ${p.T} & { ${name}: ${DATA_TYPES[field.type].text} } => ${p.inState(state)};\n---
      return items.filter(has_N).map((s) => s.${name}${member});`;
  }),
  'unrelated type with the same names': read((p) => {
    const flag = p.flag();
    return `interface Unrelated_N {\n${flag.name}: ${typeOf(flag)};\nweight: number;\n}\n---
      const other: Unrelated_N = { ${flag.name}: !s.${flag.name}, weight: n };\nreturn [other, other.${flag.name}];`;
  }),
};
