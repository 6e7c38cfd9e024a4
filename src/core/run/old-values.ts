/** Holds an export in which a line of the template still has a value from before a revision. */
import { section } from '../notebook/metadata.js';
import { selectCells } from '../report/selection.js';
import { completeOptions } from '../report/settings.js';
import { cellPlace, type Doubt } from './doubts.js';
import type { Candidate } from './context.js';

export async function checkOldValues({ notebook, request }: Candidate): Promise<Doubt[]> {
  const { cells, metadata } = notebook;
  if (request.exportOf === undefined || section(metadata, 'slotbook').record === undefined) {
    return [];
  }
  const { keptValuesOf } = await import('../revision/kept-values.js');
  const options = completeOptions({ ...request.report, fileName: request.exportOf }, metadata);
  const shown = selectCells(cells, options).kept.map(({ position }) => position - 1);
  // Code that the export leaves out still reaches what it shows below.
  const matters = (cell: number) =>
    cells[cell].cell_type === 'code' ? cell <= (shown.at(-1) ?? -1) : shown.includes(cell);
  return keptValuesOf(notebook)
    .filter(({ cell }) => matters(cell))
    .map(({ cell, slot }) => ({
      code: 'stale',
      place: cellPlace(cell + 1),
      message: `A line of the template still has an earlier value of ${slot}. Put the present value there.`
    }));
}
