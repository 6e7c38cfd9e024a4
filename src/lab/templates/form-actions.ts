import { PathExt } from '@jupyterlab/coreutils';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import type { FilledTemplate } from '../../core/template/index.js';
import type { Action, Task } from '../../ui/templates/actions.js';
import type { FormState } from '../../ui/templates/form.js';
import type { Host } from './host.js';
import type { NotebookWriter } from './writer.js';

export type Mode = 'create' | 'insert';

export const MAKE_REPORTS = 'slotbook:make-reports';

interface Filling {
  /** The form as it stands, whose values are then remembered. */
  take(): FormState;
  /** The file name that was typed. */
  name(): string;
}

/** The buttons of a form that creates or inserts. */
export function formActions(
  { app, trans }: Host,
  writer: NotebookWriter,
  mode: Mode,
  { take, name }: Filling
): Action<FilledTemplate>[] {
  const using =
    (write: (state: FormState, task: Task) => Promise<unknown>) =>
    (_: FilledTemplate, task: Task) =>
      write(take(), task).then(() => true);
  const insert = {
    label() {
      const target = writer.target && PathExt.basename(writer.target.context.path);
      const untargeted = mode === 'insert' ? trans.__('Insert') : '';
      return target ? trans.__('Insert into %1', target) : untargeted;
    },
    minor: mode === 'create',
    run: using(state => writer.insert(state))
  };
  if (mode === 'insert') {
    return [insert];
  }
  return [
    {
      label: () => trans.__('Create Notebook'),
      run: using(state => writer.create(state, name()))
    },
    {
      label: () => trans.__('Create and Run'),
      caption: trans.__('Create the notebook, and run all of its cells'),
      run: using((state, task) => writer.createAndRun(state, name(), task))
    },
    {
      label: () => trans.__('Create Report'),
      caption: trans.__('Run the cells and open the HTML report, with no notebook'),
      run: using((state, task) => writer.createReport(state, name(), task))
    },
    {
      label: () => (app.commands.hasCommand(MAKE_REPORTS) ? trans.__('Make Reports…') : ''),
      caption: trans.__('Make one report for each value of a slot, or for each row of a file'),
      open() {
        const { template, folder, inputs } = take();
        const args = { template: template.fileName, cwd: folder, inputs };
        return app.commands.execute(MAKE_REPORTS, args as ReadonlyPartialJSONObject);
      }
    },
    insert
  ];
}
