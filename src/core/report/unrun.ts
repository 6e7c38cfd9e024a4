/** Code that has not run, so that a report would lack its results. */
import { hasTag } from '../notebook/tags.js';
import { joinText, type Cell } from '../notebook/types.js';
import type { ReportOptions, ReportWarning } from './options.js';
import { selectCells } from './selection.js';

const MOST_NAMED = 8;

/** The positions, from 1, of the cells that never ran and whose outputs the export would hold. */
export function unrunCells(cells: readonly Cell[], options: ReportOptions): number[] {
  const { kept } = selectCells(cells, { ...options, code: 'show' });
  return kept
    .filter(({ cell }) => !hasTag(cell, 'skip-execution'))
    .map(({ position }) => position)
    .filter(position => {
      const cell = cells[position - 1];
      return (
        cell.cell_type === 'code' &&
        cell.execution_count === null &&
        !cell.outputs.length &&
        /^\s*[^\s#]/m.test(joinText(cell.source))
      );
    });
}

/** Positions for a message, such as "3, 5, 8". */
export function listPositions(positions: readonly number[]): string {
  return positions.slice(0, MOST_NAMED).join(', ') + (positions.length > MOST_NAMED ? ', …' : '');
}

export function unrunWarnings(cells: readonly Cell[], options: ReportOptions): ReportWarning[] {
  const positions = unrunCells(cells, options);
  const message =
    positions.length > 1
      ? `${positions.length} cells have not been run (${listPositions(positions)}), so the export lacks their results.`
      : `Cell ${positions[0]} has not been run, so the export lacks its results.`;
  return positions.length ? [{ cell: 0, message }] : [];
}
