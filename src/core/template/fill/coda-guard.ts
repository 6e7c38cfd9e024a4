/** The last check of a fill: what was written has moved no cell into or out of a Coda. */
import { findCoda } from '../../notebook/coda.js';
import { mentionsCoda } from '../../notebook/coda-title.js';
import { Lines } from '../../text/lines.js';
import type { FilledCell } from '../body.js';

/** The first cell that is not where its template had it, and whether it has left a Coda. */
export function firstMoved(
  cells: readonly FilledCell[]
): { index: number; exposed: boolean } | undefined {
  if (!cells.some(({ coda, source }) => coda !== 'none' || mentionsCoda(source))) {
    return undefined;
  }
  const shares = findCoda(cells);
  // A cell that is partly in a Coda is wholly in it once a blank value has emptied the rest.
  const index = cells.findIndex(({ coda }, at) =>
    coda === 'part' ? shares[at].extent === 'none' : shares[at].extent !== coda
  );
  return index < 0 ? undefined : { index, exposed: cells[index].coda !== 'none' };
}

/** The slot of a cell that is likeliest to have done it: one in a heading, or beside the word. */
export function suspectIn({ source, marks }: FilledCell): string | undefined {
  const lines = new Lines(source);
  const suspect = marks.find(({ from, to }) => {
    const text = source.slice(lines.around(from).from, lines.around(to).to);
    return mentionsCoda(text) || /^\s*#/m.test(text);
  });
  return suspect?.slot;
}
