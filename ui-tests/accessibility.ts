import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** Fails on axe's serious findings in `within` or the whole page, and with `strict` on any. */
export async function expectAccessible(
  page,
  within?: string,
  { except = '', strict = false } = {}
) {
  // Describing every element that passes takes most of axe's time.
  const axe = new AxeBuilder({ page }).options({ resultTypes: ['violations'] });
  if (within) {
    axe.include(within);
  }
  const { violations } = await (except ? axe.exclude(except) : axe).analyze();
  const found = violations
    .filter(({ impact }) => strict || impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(node => `${id}: ${node.html} ${node.failureSummary}`));
  expect(found).toEqual([]);
}
