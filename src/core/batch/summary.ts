/** What became of a batch, as `--json` prints it and `slotbook:make-reports` returns it. */
import { isCellFailure } from '../kernel/errors.js';
import type { RowResult, RowState } from './types.js';

export function countStates(rows: readonly RowResult[]): Record<RowState, number> {
  const counts = { waiting: 0, running: 0, made: 0, kept: 0, failed: 0, stopped: 0 };
  rows.forEach(({ state }) => counts[state]++);
  return counts;
}

function describeRow(row: RowResult) {
  const { place, state, values, outputs, title, figures = [], warnings, error } = row;
  return {
    place,
    state,
    values,
    outputs: outputs.map(({ path }) => path),
    title: title ?? null,
    figures: Object.fromEntries(figures.map(({ name, text }) => [name, text])),
    warnings,
    error: error
      ? {
          message: error.message,
          cell: isCellFailure(error) ? error.cell : null,
          notebook: row.failedNotebook ?? null
        }
      : null
  };
}

export interface Outcome {
  rows: ReturnType<typeof describeRow>[];
  index: string | null;
  warnings: string[];
}

export function outcomeOf(
  batch: { rows: RowResult[]; warnings: string[] },
  index?: string
): Outcome {
  return { rows: batch.rows.map(describeRow), index: index ?? null, warnings: batch.warnings };
}
