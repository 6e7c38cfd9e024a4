import { Notification } from '@jupyterlab/apputils';
import { messageOf } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { fillChecked } from '../../core/run/fill.js';
import { formatNotebook, type PythonFormatter } from '../../core/template/fill/formatting.js';
import type { FilledTemplate } from '../../core/template/index.js';
import type { FormContext } from '../../ui/templates/controls/control.js';
import { type FormOptions, type FormState, TemplateForm } from '../../ui/templates/form.js';
import { WorkspaceFiles } from './data-files.js';
import type { Host } from './host.js';
import { loadRuff } from './ruff.js';

/** Makes forms that know the workspace's files, the application's editor and the formatter. */
export class FormMaker {
  readonly files: WorkspaceFiles;

  constructor(private readonly host: Host) {
    this.files = new WorkspaceFiles(host.documents, host.translator);
  }

  /** What the fields of every form are given. */
  get context(): Omit<FormContext, 'folder' | 'signal'> {
    const { editors, trans } = this.host;
    return { trans, editorFactory: editors?.factoryService.newInlineEditor, files: this.files };
  }

  create(options: Omit<FormOptions, 'trans' | 'files' | 'rendermime'>): TemplateForm {
    const { app, rendermime, settings } = this.host;
    const form = new TemplateForm({ ...options, ...this.context, rendermime });

    const applyFormatter = async () => {
      const format = await this.formatter().catch(() => undefined);
      if (!form.isDisposed) {
        form.setFormatter(settings.formatCode ? format : undefined);
      }
    };
    void applyFormatter();
    // With the form as the receiver, these connections end when it is disposed of.
    settings.changed.connect(applyFormatter, form);
    app.serviceManager.contents.fileChanged.connect(() => form.inspect(), form);
    return form;
  }

  /** Holds the values to their data files. An error rejects. */
  async fill(
    { template, inputs, folder }: FormState,
    warn = (_: string) => {}
  ): Promise<FilledTemplate> {
    return fillChecked(template, inputs, this.files.lookup(folder), ({ message }) => warn(message));
  }

  /** Unformatted code is still right, so a formatter that fails to load costs only a warning. */
  async format(notebook: Notebook): Promise<Notebook> {
    try {
      const format = await this.formatter();
      return format ? formatNotebook(notebook, format) : notebook;
    } catch (error) {
      const message = this.host.trans.__(
        'Ruff did not load, so the code is unformatted: %1',
        messageOf(error)
      );
      Notification.warning(message, { autoClose: 8000 });
      return notebook;
    }
  }

  private async formatter(): Promise<PythonFormatter | undefined> {
    return this.host.settings.formatCode ? loadRuff() : undefined;
  }
}
