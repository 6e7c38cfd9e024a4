/** The doubts that a notebook's own code raised. See slotbook/holding.py. */
import { asText } from '../json/values.js';
import { section } from '../notebook/metadata.js';
import { cellPlace, type Doubt } from './doubts.js';
import type { Candidate } from './request.js';

/** Wherever it stands: a Coda is a natural place for a check. */
export function checkOwnHolds({ notebook }: Candidate): Doubt[] {
  return notebook.cells.flatMap((cell, index) =>
    (cell.cell_type === 'code' ? cell.outputs : []).flatMap((output): Doubt[] => {
      const reason = 'data' in output ? section(output.metadata, 'slotbook').hold : undefined;
      return reason === undefined
        ? []
        : [{ code: 'author', message: asText(reason), place: cellPlace(index + 1) }];
    })
  );
}
