// Generated types that are hard on the view, for its tests and its benchmark.

/** Flags of which exactly one is on. Twenty make a million rows. */
export function exclusiveFlags(count) {
  const flags = Array.from({ length: count }, (_, index) => `isStep${index}`);
  const literal = (on) => `{ ${flags.map((flag) => `${flag}: ${flag === on}`).join(', ')} }`;
  return [
    `export interface Wizard {\n${flags.map((flag) => `  ${flag}: boolean;\n`).join('')}}\n`,
    ...flags.map((flag, index) => `export const step${index} = (): Wizard => (${literal(flag)});`),
    'export function stepOf(wizard: Wizard): number {',
    ...flags.map((flag, index) => `  ${index > 0 ? 'else ' : ''}if (wizard.${flag}) return ${index};`),
    '  return -1;\n}\n',
  ].join('\n');
}

/** The same flags, with a function that moves on from each step to the next. */
export function steppingFlags(count) {
  const moves = Array.from(
    { length: count - 1 },
    (_, from) =>
      `export function leave${from}(wizard: Wizard): Wizard {\n  if (!wizard.isStep${from}) return wizard;\n  return { ...wizard, isStep${from}: false, isStep${from + 1}: true };\n}\n`,
  );
  return [exclusiveFlags(count), ...moves].join('\n').replaceAll('Wizard', 'Tour');
}

/** A hub whose functions have names too long to stand side by side on its arrows. */
export function busyDialog() {
  const moves = [
    ['selectSkillFromInbox', 'list', 'skill-preview'],
    ['selectPatchFromInbox', 'list', 'patch-preview'],
    ['selectMemoryFromInbox', 'list', 'memory-preview'],
    ['dismissSkillPreview', 'skill-preview', 'list'],
    ['dismissPatchPreview', 'patch-preview', 'list'],
    ['dismissMemoryPreview', 'memory-preview', 'list'],
    ['chooseSkillAction', 'skill-preview', 'skill-action'],
    ['backToSkillPreview', 'skill-action', 'skill-preview'],
    ['finishSkillAction', 'skill-action', 'list'],
  ];
  const phases = [...new Set(moves.map(([, from]) => `'${from}'`))].join(' | ');
  return [
    `export interface Dialog {\n  phase: ${phases};\n  item?: string;\n}`,
    "export const closed: Dialog = { phase: 'list' };",
    ...moves.map(
      ([name, from, to]) =>
        `export function ${name}(dialog: Dialog, item: string): Dialog {\n  if (dialog.phase !== '${from}') return dialog;\n  return { phase: '${to}'${to === 'list' ? '' : ', item'} };\n}`,
    ),
  ].join('\n');
}

export const LONG_TYPE = 'InternationalSubscriptionRenewalReconciliationState';

/** The examples' orders, under names that fit no column. */
export function withLongNames(orders) {
  return orders
    .replaceAll('OrdersState', LONG_TYPE)
    .replaceAll(/\borders\b/g, 'reconciledSubscriptionRenewalsByCurrency')
    .replaceAll('giveUp', 'giveUpWaitingForTheUpstreamBillingProvider');
}
