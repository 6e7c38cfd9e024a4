/** The batch screen's own fields: where the rows come from, and what is written. */
import type { TranslationBundle } from '@jupyterlab/translation';
import { hasOwnValues } from '../../core/batch/each.js';
import type { Visibility } from '../../core/notebook/tags.js';
import type { Slot } from '../../core/template/index.js';
import { checkbox, element, uniqueId } from '../dom.js';
import { browseButton } from '../templates/buttons.js';
import { withSuggestions } from '../templates/controls/suggestions.js';
import type { DataFiles } from '../templates/data-files.js';

export const DEFAULT_JOBS = 2;
const MOST_JOBS = 32;
/** The slots whose values can be typed as a list. */
const LISTABLE = ['auto', 'text', 'number', 'integer', 'date', 'path', 'column'];

export interface Choices {
  /** A slot's name, or nothing for a file of rows. */
  each: string;
  /** The values of `each`, for a slot that has none of its own. */
  list: string;
  rows: string;
  folder: string;
  /** Blank for the one that is suggested. */
  pattern: string;
  code: Visibility | '';
  notebooks: boolean;
  index: boolean;
  existing: 'stop' | 'resume' | 'force';
  jobs: number;
  /** The seconds that one cell may take. */
  timeout?: number;
}

interface ChoicesOptions {
  trans: TranslationBundle;
  files: DataFiles;
  slots: readonly Slot[];
  given: Partial<Choices>;
  changed(): void;
}

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const attributes = () => ({ id: uniqueId(), class: 'slotbook-FormInput', spellcheck: 'false' });

function select(options: [value: string, label: string][]): HTMLSelectElement {
  const nodes = options.map(([value, label]) => element('option', { value }, label));
  return element('select', attributes(), ...nodes);
}

function field(label: string, control: Control, hint?: string, node: Node = control): HTMLElement {
  const note = hint && element('p', { id: uniqueId(), class: 'slotbook-FormField-hint' }, hint);
  if (note) {
    control.setAttribute('aria-describedby', note.id);
  }
  const name = element('label', { for: control.id }, label);
  const head = element('div', { class: 'slotbook-FormField-head' }, name);
  return element('div', { class: 'slotbook-FormField' }, head, node, note || undefined);
}

const group = (...fields: HTMLElement[]) =>
  element('div', { class: 'slotbook-FormFields' }, ...fields);

const row = (...parts: HTMLElement[]) => element('div', { class: 'slotbook-FormRow' }, ...parts);

export class ChoiceFields {
  /** The part above the template's own fields, and the part below. */
  readonly source: HTMLElement;
  readonly output: HTMLElement;

  constructor(private readonly options: ChoicesOptions) {
    const { trans, files, slots, given } = options;
    const offered = [
      ...slots.filter(slot => hasOwnValues(slot) && slot.type === 'value'),
      ...slots.filter(slot => hasOwnValues(slot) && slot.type !== 'value'),
      ...slots.filter(slot => slot.likely && LISTABLE.includes(slot.type))
    ];
    const controls = (this._controls = {
      each: select([
        ...offered.map(({ name, label }): [string, string] => [
          name,
          trans.__('Each value of %1', label)
        ]),
        ['', trans.__('Each row of a file')]
      ]),
      list: element('textarea', attributes()),
      rows: element('input', attributes()),
      folder: element('input', { ...attributes(), placeholder: '/' }),
      pattern: element('input', attributes()),
      code: select([
        ['', trans.__('As the template says')],
        ['show', trans.__('Show')],
        ['fold', trans.__('Fold')],
        ['omit', trans.__('Leave out')]
      ]),
      notebooks: checkbox(),
      index: checkbox(true),
      existing: select([
        ['stop', trans.__('Ask')],
        ['resume', trans.__('Keep those that are up to date')],
        ['force', trans.__('Replace them')]
      ]),
      jobs: element('input', { ...attributes(), type: 'number', min: '1', max: `${MOST_JOBS}` }),
      timeout: element('input', {
        ...attributes(),
        type: 'number',
        min: '1',
        placeholder: trans.__('No limit')
      })
    });
    const { each, list, rows, folder, pattern, code, notebooks, index, existing, jobs } = controls;
    const complete = () => files.complete(folder.value, rows.value);
    const pickRows = () => files.pickFile(folder.value, rows.value);
    const pickFolder = () => files.pickFolder(folder.value);
    this._list = field(
      trans.__('Values'),
      list,
      trans.__('One on each line, or with commas between them.')
    );
    this._rows = field(
      trans.__('File of rows'),
      rows,
      trans.__('A table with a column for each slot that varies.'),
      row(
        withSuggestions(rows, trans.__('Files'), complete, trans),
        browseButton(trans.__('Browse for a file of rows'), rows, pickRows)
      )
    );
    this.source = group(field(trans.__('One report for'), each), this._list, this._rows);
    this.output = group(
      field(trans.__('File names'), pattern, trans.__('A name in braces stands for its value.')),
      element(
        'div',
        { class: 'slotbook-FormChoices slotbook-Batch-extras' },
        element('label', {}, index, trans.__('Write an index')),
        element('label', {}, notebooks, trans.__('Keep the notebooks'))
      ),
      element(
        'div',
        { class: 'slotbook-Batch-pair' },
        field(trans.__('Code'), code),
        field(trans.__('Reports at a time'), jobs)
      ),
      field(trans.__('Seconds for each cell'), controls.timeout),
      field(trans.__('If files exist'), existing),
      field(
        trans.__('Working folder'),
        folder,
        trans.__('The code runs here, and the paths above start here.'),
        row(folder, browseButton(trans.__('Browse for a folder'), folder, pickFolder))
      )
    );
    const likeliest = offered.find(slot => hasOwnValues(slot) && slot.type !== 'boolean');
    this.set({ each: likeliest?.name ?? '', jobs: DEFAULT_JOBS, ...given });
    for (const control of Object.values(controls)) {
      control.addEventListener('input', () => {
        this.set({});
        options.changed();
      });
    }
  }

  get value(): Choices {
    const { each, list, rows, folder, pattern, code, notebooks, index, existing, jobs } =
      this._controls;
    return {
      each: each.value,
      list: list.value,
      rows: rows.value.trim(),
      folder: folder.value,
      pattern: pattern.value.trim(),
      code: code.value as Choices['code'],
      notebooks: notebooks.checked,
      index: index.checked,
      existing: existing.value as Choices['existing'],
      jobs: Math.min(MOST_JOBS, Math.max(1, Math.floor(jobs.valueAsNumber) || 1)),
      timeout: Math.max(0, Math.ceil(this._controls.timeout.valueAsNumber)) || undefined
    };
  }

  set(choices: Partial<Choices>): void {
    for (const [name, value] of Object.entries(choices).filter(entry => entry[1] !== undefined)) {
      const change = typeof value === 'boolean' ? { checked: value } : { value };
      Object.assign(this._controls[name as keyof Choices], change);
    }
    const slot = this.options.slots.find(({ name }) => name === this._controls.each.value);
    this._list.hidden = !slot || hasOwnValues(slot);
    this._rows.hidden = !!slot;
  }

  suggest(pattern: string): void {
    this._controls.pattern.placeholder = pattern;
  }

  focus(name: keyof Choices = 'each'): void {
    this._controls[name].focus();
  }

  private readonly _controls: Record<'each' | 'list' | 'code' | 'existing', Control> &
    Record<
      'rows' | 'folder' | 'pattern' | 'notebooks' | 'index' | 'jobs' | 'timeout',
      HTMLInputElement
    >;
  private readonly _list: HTMLElement;
  private readonly _rows: HTMLElement;
}
