/** Holds one share of the rows and counts it. */
import { expose, transfer } from 'comlink';
import type { ColumnInfo, ColumnValues } from '../../core/histogram/counts/column.js';
import type { Query, Tally } from '../../core/histogram/counts/source.js';
import { Rows } from '../../core/histogram/explore/rows.js';
import { pause } from '../pause.js';

/** Milliseconds of counting between two looks at the messages, one of which may abort it. */
const STINT = 25;

let rows: Rows;
const running = new Set<number>();

/** It stops early once `abort` is called with the same id. */
async function count(id: number, queries: readonly Query[]): Promise<Tally[]> {
  running.add(id);
  const tallies: Tally[] = [];
  let rested = performance.now();
  for (const query of queries) {
    const counting = rows.count(query);
    for (let step = counting.next(); running.has(id); step = counting.next()) {
      if (step.done) {
        tallies.push(step.value);
        break;
      }
      if (performance.now() - rested > STINT) {
        await pause();
        rested = performance.now();
      }
    }
  }
  running.delete(id);
  return transfer(
    tallies,
    tallies.map(({ counts }) => counts.buffer)
  );
}

const share = {
  open(columns: readonly ColumnInfo[], length: number, weights?: number): void {
    rows = new Rows(columns, length, weights);
  },
  write: (column: number, offset: number, chunk: ColumnValues) => rows.write(column, offset, chunk),
  count,
  abort: (id: number) => running.delete(id)
};

export type CounterShare = typeof share;
expose(share);
