import type { TranslationBundle } from '@jupyterlab/translation';
import { isInView, type CellSelection } from '../../core/report/selection.js';

/** Says how many cells an export leaves out, and why. */
export function describeSelection(
  { kept, omitted, views }: CellSelection,
  trans: TranslationBundle
): string {
  const reasons = [
    omitted.coda && trans.__('%1 in the Coda', omitted.coda),
    omitted.tag && trans.__('%1 by tag', omitted.tag),
    omitted.view && trans.__('%1 in no exported view', omitted.view),
    omitted.code && trans.__('%1 with only code', omitted.code)
  ].filter(Boolean);
  const count = Object.values(omitted).reduce((sum, part) => sum + part);
  const total = count + kept.length;
  const cells = count
    ? trans._n(
        '%1 of %2 cells is left out: %3.',
        '%1 of %2 cells are left out: %3.',
        count,
        total,
        reasons.join(', ')
      )
    : trans.__('No cell is left out.');
  const empty = views
    .filter(view => !kept.some(({ cell }) => isInView(cell, view)))
    .map(({ name }) => trans.__('The view “%1” has no cells yet.', name));
  return [cells, ...empty].join(' ');
}
