import { EMPTY_DRAFT } from '../../src/extension/shared/draft';

export const flag = (field) => ({ field, kind: 'flag', values: ['false', 'true'], related: true });
export const optional = (field) => ({
  field,
  kind: 'presence',
  values: ['absent', 'present'],
  related: true,
});
export const tag = (field, ...values) => ({ field, kind: 'tag', values, related: true });
export const at = (line) => ({
  file: '/app/state.ts',
  line,
  column: 1,
  start: line,
  end: line + 1,
  code: 'x',
});

/** `states` gives each name its values in the order of the axes, with `*` for any. */
export function analysisOf(axes, states, { leaks = [], tolerated = [], moves = [] } = {}) {
  const all = Object.entries(states).map(([name, row], index) => ({
    name,
    when: Object.fromEntries(
      row.split(' ').flatMap((value, i) => (value === '*' ? [] : [[axes[i].field, value.split('|')]])),
    ),
    evidence: [{ kind: 'construction', text: `Built as \`${name}\`.`, place: at(index + 1) }],
  }));
  const among = (names) => all.filter(({ name }) => names.includes(name));
  return {
    name: 'Request',
    place: at(1),
    axes,
    variants: all.filter(({ name }) => ![...leaks, ...tolerated].includes(name)),
    leaks: among(leaks).map((leak) => ({ ...leak, chain: leak.evidence, warning: 'Left on.' })),
    tolerated: among(tolerated),
    built: all.map(({ when, evidence }) => ({ rows: [when], evidence: evidence[0], inTest: false })),
    transitions: moves.map(([from, to, actor]) => ({ from, to, actor, place: at(9) })),
  };
}

export const request = analysisOf(
  [flag('isLoading'), optional('data'), optional('error')],
  {
    idle: 'false absent absent',
    loading: 'true * absent',
    done: 'false present absent',
    failed: 'false absent present',
    stuck: 'true absent present',
  },
  {
    leaks: ['stuck'],
    moves: [
      [undefined, 'idle', 'initial'],
      ['idle', 'loading', 'load'],
      ['failed', 'loading', 'retry'],
      ['loading', 'done', 'receive'],
      ['loading', 'failed', 'giveUp'],
      ['loading', 'stuck', 'fail'],
    ],
  },
);

/** So many flags, of which exactly one is on. */
export function oneHot(count) {
  const axes = Array.from({ length: count }, (_, index) => flag(`is${index}`));
  const rows = axes.map((on, index) => [`only${index}`, axes.map((axis) => axis === on).join(' ')]);
  return analysisOf(axes, Object.fromEntries(rows));
}

export const drafted = (analysis, ...edits) =>
  edits.reduce((draft, edit) => edit(analysis, draft), EMPTY_DRAFT);
