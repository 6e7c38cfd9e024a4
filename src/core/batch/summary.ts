/** What became of a batch, as `--json` prints it and `slotbook:make-reports` returns it. */
import type { OptionSpeller } from '../errors.js';
import { ExecutionError } from '../kernel/errors.js';
import { textsOf } from '../report/figures.js';
import { describeDoubt } from '../run/doubts.js';
import type { RowResult, RowState } from './types.js';

export function countStates(rows: readonly RowResult[]): Record<RowState, number> {
  const counts = { waiting: 0, running: 0, made: 0, kept: 0, held: 0, failed: 0, stopped: 0 };
  rows.forEach(({ state }) => counts[state]++);
  return counts;
}

function describeRow(row: RowResult, spell: OptionSpeller) {
  const { place, state, values, outputs, title, figures = [], warnings, error } = row;
  return {
    place,
    state,
    values,
    outputs: outputs.map(({ path }) => path),
    title: title ?? null,
    figures: textsOf(figures),
    numbers: row.numbers ?? {},
    previous: row.previous ?? {},
    warnings,
    doubts: (row.doubts ?? []).map(describeDoubt),
    held: row.held ?? [],
    error: error
      ? {
          message: error.textFor(spell),
          cell: error instanceof ExecutionError ? error.cell : null,
          notebook: row.failedNotebook ?? null
        }
      : null
  };
}

export interface BatchSummary {
  rows: ReturnType<typeof describeRow>[];
  index: string | null;
  warnings: string[];
  notes: string[];
}

export function summarizeBatch(
  batch: { rows: RowResult[]; warnings: string[]; notes?: string[] },
  index: string | undefined,
  spell: OptionSpeller
): BatchSummary {
  const rows = batch.rows.map(row => describeRow(row, spell));
  return { rows, index: index ?? null, warnings: batch.warnings, notes: batch.notes ?? [] };
}
