import { Notification } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { countStates } from '../../core/batch/summary.js';
import type { RowResult, RowState } from '../../core/batch/types.js';

/** A sentence such as "16 reports: 12 made, 1 failed, 3 to make." */
export function summaryOf(counts: Record<RowState, number>, trans: TranslationBundle): string {
  const { made, kept, held, failed, stopped, waiting, running } = counts;
  const total = made + kept + held + failed + stopped + waiting + running;
  const reports = trans._n('%2 report', '%2 reports', total, total.toLocaleString());
  const parts = [
    made && trans.__('%1 made', made.toLocaleString()),
    kept && trans.__('%1 already there', kept.toLocaleString()),
    held && trans.__('%1 held', held.toLocaleString()),
    failed && trans.__('%1 failed', failed.toLocaleString()),
    stopped && trans.__('%1 not made', stopped.toLocaleString()),
    running && trans.__('%1 running', running),
    waiting && trans.__('%1 to make', waiting.toLocaleString())
  ].filter(Boolean);
  return waiting === total ? trans.__('%1 to make.', reports) : `${reports}: ${parts.join(', ')}.`;
}

/** Tells of a batch that ended out of sight. The notice stays unless all went well. */
export function announceEnd(rows: RowResult[], warnings: string[], trans: TranslationBundle): void {
  const counts = countStates(rows);
  const [warning] = [...warnings, ...rows.flatMap(row => row.warnings)];
  const isClean = !warning && counts.made + counts.kept === rows.length;
  const message = [summaryOf(counts, trans), warning].filter(Boolean).join(' ');
  Notification.emit(message, isClean ? 'success' : 'warning', { autoClose: isClean && 5000 });
}
