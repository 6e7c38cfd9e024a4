/** What the user sees of an export while it runs, and when it is done. */
import { Notification } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { messageOf } from '../../core/errors.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { showWarnings } from './dialogs.js';

/** How long the export may hold the page before it lets JupyterLab paint and take input. */
const TURN_MS = 40;
const QUIET_MS = 400;

/** JupyterLab applies an update two timers later, which would bring a dismissed notice back. */
function dismissAfterUpdates(id: string): void {
  setTimeout(() => setTimeout(() => Notification.dismiss(id), QUIET_MS));
}

/** Runs `work` in short turns. If it takes long, a notice shows its progress and can cancel it. */
export async function withProgress<T>(
  name: string,
  trans: TranslationBundle,
  work: (hooks: Pick<ReportOptions, 'onProgress' | 'signal'>) => Promise<T>
): Promise<T> {
  const controller = new AbortController();
  const message = trans.__('Exporting %1…', name);
  const actions = [{ label: trans.__('Cancel'), callback: () => controller.abort() }];
  let id: string | undefined;
  const timer = setTimeout(() => {
    id = Notification.emit(message, 'in-progress', { autoClose: false, actions });
  }, QUIET_MS);

  let turnStart = performance.now();
  let lastUpdate = 0;
  async function onProgress(done: number, total: number): Promise<void> {
    // A hidden tab's timers wait a second or more, and nobody is typing in it.
    if (performance.now() - turnStart < TURN_MS || document.hidden) {
      return;
    }
    if (id && turnStart - lastUpdate > QUIET_MS) {
      lastUpdate = turnStart;
      const percent = Math.floor((100 * done) / total);
      Notification.update({ id, message: `${message} ${percent}%`, progress: done / total });
    }
    await new Promise(resume => setTimeout(resume));
    turnStart = performance.now();
  }

  try {
    return await work({ onProgress, signal: controller.signal });
  } finally {
    clearTimeout(timer);
    if (id) {
      dismissAfterUpdates(id);
    }
  }
}

export function download(name: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  // The browser may read the address only after it has asked where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function announceFailure(error: unknown): void {
  Notification.error(messageOf(error), { autoClose: false });
}

export function announce(
  name: string,
  warnings: readonly ReportWarning[],
  offered: Notification.IAction[],
  trans: TranslationBundle
): void {
  if (!warnings.length) {
    Notification.success(trans.__('Exported %1.', name), { autoClose: 10_000, actions: offered });
    return;
  }
  const { length } = warnings;
  const list = { label: trans.__('Warnings'), callback: () => void showWarnings(warnings, trans) };
  Notification.warning(
    trans._n('Exported %2 with %1 warning.', 'Exported %2 with %1 warnings.', length, name),
    { autoClose: false, actions: [list, ...offered] }
  );
}
