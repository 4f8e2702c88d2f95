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

export const LONG_TYPE = 'InternationalSubscriptionRenewalReconciliationState';

/** The examples' orders, under names that fit no column. */
export function withLongNames(orders) {
  return orders
    .replaceAll('OrdersState', LONG_TYPE)
    .replaceAll(/\borders\b/g, 'reconciledSubscriptionRenewalsByCurrency')
    .replaceAll('giveUp', 'giveUpWaitingForTheUpstreamBillingProvider');
}
