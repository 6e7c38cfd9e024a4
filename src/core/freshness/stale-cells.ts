/** The cells for whose sake a notebook's export would show results that its code did not give. */
import { readResults } from '../markdown/results.js';
import { findCoda } from '../notebook/coda.js';
import { isPython } from '../notebook/language.js';
import { hasTag } from '../notebook/tags.js';
import { joinText, type Cell, type Metadata } from '../notebook/types.js';
import type { ReportWarning } from '../report/options.js';
import type { CellSelection } from '../report/selection.js';
import { digestCode } from './code-digest.js';
import { readMarks, resultId, type StaleReason } from './marks.js';

const FINDINGS: Record<StaleReason, string> = {
  edited: 'Its code was edited after it ran.',
  skipped: 'It has not been run, and results below it were made without it.',
  older: 'It has not been run since the cell above it was.',
  order: 'It did not run straight after the code above it, in the same kernel.',
  twice: 'It ran twice in a row, and may have made its changes twice.',
  values: 'Its values were not computed straight after the code above it.'
};

const valuesIn = (cell: Cell) =>
  cell.cell_type === 'markdown' ? [...readResults(cell.metadata).values()] : [];

export function findStaleCells(
  cells: readonly Cell[],
  metadata: Metadata,
  { kept }: CellSelection,
  codaToEnd: boolean | undefined
): ReportWarning[] {
  const marks = readMarks(metadata);
  const showing = kept.filter(({ cell }) =>
    cell.cell_type === 'code' ? cell.outputs.length > 0 : valuesIn(cell).length > 0
  );
  const shown = new Set(showing.map(({ position }) => position - 1));
  const coda = findCoda(cells, { toEnd: codaToEnd });
  const maySkip = (index: number) =>
    coda[index].extent !== 'none' || hasTag(cells[index], 'skip-execution');
  let highestCount = 0;

  // Code reaches every result below it, also code that the export leaves out.
  return cells.slice(0, showing.at(-1)?.position ?? 0).flatMap((cell, index) => {
    if (cell.cell_type === 'code') {
      highestCount = Math.max(highestCount, cell.execution_count ?? 0);
    } else if (!shown.has(index)) {
      return [];
    }
    const id = marks.length > 0 && resultId(cell);
    const marked = marks.find(
      ({ result, reason, code }) =>
        result === id &&
        (reason !== 'edited' || code !== digestCode(joinText(cell.source), isPython(metadata))) &&
        (reason !== 'skipped' || !maySkip(index))
    );
    // Other editors run code cells and leave the text, whose values say which run they followed.
    const isBehind = valuesIn(cell).some(
      ({ kind, after = Infinity }) => kind !== 'error' && after < highestCount
    );
    const reason = marked?.reason ?? (isBehind && 'values');
    const message = reason && `${FINDINGS[reason]} Run the notebook from the top.`;
    return message ? { cell: index + 1, message, code: 'stale' as const } : [];
  });
}
