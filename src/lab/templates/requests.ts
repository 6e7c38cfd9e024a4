import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import { isSameJson } from '../../core/json/values.js';
import type { FilledTemplate, Inputs } from '../../core/template/index.js';
import { admitInputs } from '../../core/template/inputs/link.js';
import { type KeptForm, keepForm } from '../../core/template/inputs/remembered.js';
import type { FormState, TemplateForm } from '../../ui/templates/form.js';
import type { FormMaker } from './form-maker.js';
import { type Host, present } from './host.js';

/** How long JupyterLab's start waits for a form of another plugin, in milliseconds. */
const PATIENCE = 10_000;

export interface FormRequest extends FormState {
  /** The label of the form's tab. */
  title: string;
  /** A sentence to show above the fields. */
  note: string;
  /**
   * Makes the form the only one of its `key`, and brings it back after a reload. `command`, given
   * `args`, must then ask for a form with the same key.
   */
  identity: { key: string; command: string; args(): ReadonlyPartialJSONObject };
  /**
   * The values as they are by now. It is asked when the form gets the focus and before the action,
   * and every field that the user has not changed follows it.
   */
  current(): FormState;
  /** The label of the form's button. */
  label: string;
  /** Gets valid, unformatted cells. True closes the form, and an error is shown in it. */
  run(filled: FilledTemplate): Promise<boolean>;
}

/** A form on values that live elsewhere and may change. It holds only the user's edits to them. */
class RequestedForm {
  readonly form: TemplateForm;
  readonly widget: Widget;

  constructor(
    host: Host,
    forms: FormMaker,
    private readonly request: FormRequest
  ) {
    const { template, inputs, folder, title, note, label, run, identity } = request;
    this._given = { template, inputs, folder };
    const form = (this.form = forms.create({
      state: this._given,
      actions: [{ label: () => label, run }],
      refresh: () => this.follow()
    }));
    this._base = form.state.inputs;
    form.notify('note', note);

    const tab = present(host, form, title);
    this.widget = tab ?? form;
    if (tab) {
      const { key, command, args } = identity;
      const kept = () =>
        keepForm({
          key,
          command,
          args: args(),
          inputs: host.settings.rememberValues ? this.edits : {}
        });
      const keptTab = Object.assign(tab, { kept });
      const save = () => void host.tabs.save(keptTab);
      void host.tabs.add(keptTab);
      form.edited.connect(save, form);
      host.app.serviceManager.contents.fileChanged.connect(
        (_, { type }) => type === 'rename' && setTimeout(save),
        form
      );
    }
  }

  /** Shows these values, except in the fields that the user has changed. */
  rebase({ template, inputs, folder }: FormState, edits = this.edits): void {
    this.form.state = this._given = { template, inputs, folder };
    this._base = this.form.state.inputs;
    const admitted = admitInputs(edits, template);
    if (Object.keys(admitted).length) {
      this.form.state = { template, folder, inputs: { ...inputs, ...admitted } };
    }
  }

  /** A field that was cleared is a blank. */
  private get edits(): Inputs {
    const { inputs } = this.form.state;
    const names = Object.keys({ ...this._base, ...inputs });
    const changed = names.filter(name => !isSameJson(inputs[name], this._base[name]));
    return Object.fromEntries(changed.map(name => [name, inputs[name] ?? '']));
  }

  private follow(): void {
    const now = this.request.current();
    const essence = ({ template, inputs, folder }: FormState) => [template.text, inputs, folder];
    if (!isSameJson(essence(now), essence(this._given))) {
      this.rebase(now);
    }
  }

  private _given: FormState;
  /** The given inputs as the fields spell them. */
  private _base: Inputs;
}

/** The forms that Slotbook's other plugins ask for: at most one for each key. */
export class RequestedForms {
  constructor(
    private readonly host: Host,
    private readonly forms: FormMaker
  ) {}

  open(request: FormRequest): Widget {
    const { key } = request.identity;
    const open = this._open.get(key);
    if (open) {
      open.rebase(request);
      this.host.labShell?.activateById(open.widget.id);
      return open.widget;
    }
    const made = new RequestedForm(this.host, this.forms, request);
    this._open.set(key, made);
    made.form.disposed.connect(() => this._open.delete(key));
    if (this._restoring.has(key)) {
      made.rebase(request, this._restoring.get(key));
      this._restoring.delete(key);
      made.form.edited.emit();
    }
    return made.widget;
  }

  /** Has the form's owner open it again. It rejects if that brings no form under the key. */
  async restore({ key, command = '', args, inputs }: KeptForm): Promise<void> {
    this._restoring.set(key, inputs as Inputs);
    await Promise.race([
      this.host.app.commands
        .execute(command, args as ReadonlyPartialJSONObject)
        .finally(() => this._restoring.delete(key)),
      new Promise(resolve => setTimeout(resolve, PATIENCE))
    ]);
    if (!this._open.has(key)) {
      throw new Error(`${command} opened no form for ${key}.`);
    }
  }

  private readonly _open = new Map<string, RequestedForm>();
  private readonly _restoring = new Map<string, Inputs>();
}
