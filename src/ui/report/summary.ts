import type { TranslationBundle } from '@jupyterlab/translation';
import type { Cell } from '../../core/notebook/types.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { isInView, type CellSelection } from '../../core/report/selection.js';
import { listPositions, unrunCells } from '../../core/report/unrun.js';

/** Why results would be missing from the file `name`. A script holds none anyway. */
export function runWarnings(
  cells: readonly Cell[],
  { name, options }: { name: string; options: ReportOptions },
  isRunning: boolean,
  trans: TranslationBundle
): ReportWarning[] {
  // A cell that waits for its turn looks like one that never ran.
  const unrun = isRunning ? [] : unrunCells(cells, options);
  const message = isRunning
    ? trans.__('Cells are still running, so results may be missing or incomplete.')
    : trans._n(
        'Cell %2 has not been run, so the export lacks its results.',
        '%1 cells have not been run (%2), so the export lacks their results.',
        unrun.length,
        listPositions(unrun)
      );
  return (isRunning || unrun.length) && !/\.py$/i.test(name) ? [{ cell: 0, message }] : [];
}

export function describeWarning(
  { cell, message }: ReportWarning,
  trans: TranslationBundle
): string {
  return cell ? trans.__('Cell %1: %2', cell, message) : message;
}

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
