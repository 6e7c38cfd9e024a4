import { Notification } from '@jupyterlab/apputils';
import { messageOf, only, SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { fillChecked } from '../../core/run/fill.js';
import { formatNotebook, type PythonFormatter } from '../../core/template/fill/formatting.js';
import type { FilledTemplate } from '../../core/template/index.js';
import { CheckedFields } from '../../ui/templates/checked-fields.js';
import { type FormOptions, type FormState, TemplateForm } from '../../ui/templates/form.js';
import { WorkspaceFiles } from './data-files.js';
import type { Fields, FieldsRequest } from './forms.js';
import type { Host } from './host.js';
import { loadRuff } from './ruff.js';

/** Makes forms that know the workspace's files, the application's editor and the formatter. */
export class FormMaker {
  readonly files: WorkspaceFiles;

  constructor(private readonly host: Host) {
    this.files = new WorkspaceFiles(host.documents, host.translator);
  }

  create(options: Omit<FormOptions, 'trans' | 'files' | 'rendermime'>): TemplateForm {
    const { app, rendermime, settings } = this.host;
    const form = new TemplateForm({ ...options, ...this.context(), rendermime });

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

  fields({ template, inputs, folder, changed }: FieldsRequest): Fields {
    const life = new AbortController();
    const showProblems = () => {
      try {
        fields.draft();
      } catch (error) {
        // Cells that pass a limit are for whoever fills the template to report.
        only(SlotbookError, error);
      }
    };
    const fields = new CheckedFields({
      ...this.context(),
      template,
      inputs,
      folder,
      signal: life.signal,
      checked: showProblems,
      changed() {
        showProblems();
        changed();
      }
    });
    showProblems();
    return {
      node: fields.set.node,
      get inputs() {
        return fields.set.inputs;
      },
      setHidden(names) {
        fields.set.setHidden(names);
        showProblems();
      },
      validate: () => fields.validate(),
      inspect: () => void fields.inspect(),
      dispose() {
        life.abort();
        fields.dispose();
      }
    };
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
      const trans = this.host.translator.load('slotbook');
      const message = trans.__(
        'Ruff did not load, so the code is unformatted: %1',
        messageOf(error)
      );
      Notification.warning(message, { autoClose: 8000 });
      return notebook;
    }
  }

  private context() {
    const { editors, translator } = this.host;
    const editorFactory = editors?.factoryService.newInlineEditor;
    return { trans: translator.load('slotbook'), editorFactory, files: this.files };
  }

  private async formatter(): Promise<PythonFormatter | undefined> {
    return this.host.settings.formatCode ? loadRuff() : undefined;
  }
}
