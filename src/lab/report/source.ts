/** The notebook that is exported. */
import type { INotebookModel, NotebookPanel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { JSONExt, type JSONObject } from '@lumino/coreutils';
import { checkNotebook, checkNotebookSize } from '../../core/notebook/ipynb.js';
import { MARKS_KEY, section, without } from '../../core/notebook/metadata.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { storedSettings } from '../../core/report/settings.js';
import type { Doubt, DoubtCode } from '../../core/run/doubts.js';
import { runRecorderOf } from './runs.js';
import { widgetsOnScreen } from './widgets.js';

/** What is known of a notebook that is to be exported. */
export interface ExportSource {
  path: string;
  /** A copy, so that the notebook may close meanwhile. */
  notebook: Notebook;
  /** What the export cannot see for itself, such as that cells are running. */
  warnings: readonly ReportWarning[];
  doubts?: readonly Doubt[];
  accept?: readonly DoubtCode[];
  /** Whether a person is there to be asked about doubts. If not, they hold the report. */
  asks: boolean;
  /** When it was run afresh for this export, if it was. */
  ranAt?: Date;
}

/** A copy, so that editing or closing the notebook during an export changes nothing. */
export async function snapshot(
  contents: Contents.IManager,
  path: string,
  panel: NotebookPanel | undefined
): Promise<Notebook> {
  if (panel) {
    const recorder = await runRecorderOf(panel);
    const { model } = panel.context;
    const widgets = await widgetsOnScreen(panel, model.getMetadata('widgets'));
    const json = checkNotebook(model.toJSON(), path);
    const metadata = without({ ...json.metadata, [MARKS_KEY]: recorder.marks(), widgets }, []);
    return { ...json, metadata };
  }
  checkNotebookSize((await contents.get(path, { content: false })).size ?? 0, path);
  return checkNotebook(
    (await contents.get(path, { type: 'notebook', content: true })).content,
    path
  );
}

/** Stores the settings, but leaves the notebook unchanged, and so saved, if they are the same. */
export function rememberSettings(model: INotebookModel, options: ReportOptions): void {
  const slotbook = section(model.metadata, 'slotbook');
  const report = JSON.parse(JSON.stringify(storedSettings(options)));
  const before = (slotbook.report ?? storedSettings({})) as JSONObject;
  if (!model.readOnly && !JSONExt.deepEqual(before, report)) {
    model.setMetadata('slotbook', { ...slotbook, report });
  }
}
