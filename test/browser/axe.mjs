import axe from 'axe-core';

/** What axe finds serious or critical in the view, as it is now. */
export async function seriousFindings(view) {
  const frame = await (await view.locator('body').elementHandle()).ownerFrame();
  if (await frame.evaluate(() => !globalThis.axe)) await frame.evaluate(axe.source);
  const violations = await frame.evaluate(async () => (await globalThis.axe.run('#app')).violations);
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} ${target.join()} ${failureSummary}`),
    );
}
