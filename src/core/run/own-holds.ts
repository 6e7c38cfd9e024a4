/** The doubts that a notebook's own code raised. See slotbook/holding.py. */
import { asText } from '../json/values.js';
import { section } from '../notebook/metadata.js';
import { cellPlace, type Doubt } from './doubts.js';
import type { Candidate } from './context.js';
import { isReport } from './request.js';

/** Wherever it stands: a Coda is a natural place for a check. */
export function checkOwnHolds({ notebook, request, aftermath }: Candidate): Doubt[] {
  // A working notebook that is only edited has the reasons of its last run, and makes no report.
  if (!request.execute && !request.outputs.some(output => isReport(output, request))) {
    return [];
  }
  // A cell may have cleared the output that says so, which leaves the reason with no place.
  const places = new Map(aftermath?.holds.map(reason => [reason, '']));
  notebook.cells.forEach((cell, index) => {
    for (const output of cell.cell_type === 'code' ? cell.outputs : []) {
      const reason = 'data' in output ? section(output.metadata, 'slotbook').hold : undefined;
      if (reason !== undefined) {
        places.set(asText(reason), cellPlace(index + 1));
      }
    }
  });
  return Array.from(places, ([message, place]) => ({ code: 'author', message, place }));
}
