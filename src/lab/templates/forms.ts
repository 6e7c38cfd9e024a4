import { type ReadonlyPartialJSONObject, Token } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import type { Notebook } from '../../core/notebook/types.js';
import type { ColumnLookup } from '../../core/template/inputs/column-values.js';
import type { ReadOptions } from '../../core/template/read/template.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../../core/template/types.js';

export interface FormRequest {
  template: NotebookTemplate;
  inputs: Inputs;
  /** The notebook's folder, which paths are relative to. */
  folder: string;
  /** The label of the form's tab. */
  title: string;
  /** A sentence to show above the fields. */
  note?: string;
  /**
   * Makes the form the only one of its `key`, and brings it back after a reload. `command`, given
   * `args`, must then ask for a form with the same key.
   */
  identity?: {
    key: string;
    command: string;
    args: ReadonlyPartialJSONObject | (() => ReadonlyPartialJSONObject);
  };
  /**
   * The values as they are by now. It is asked when the form gets the focus and before the action,
   * and every field that the user has not changed follows it.
   */
  current?(): Pick<FormRequest, 'template' | 'inputs' | 'folder'>;
  action: {
    label: string;
    /** Gets valid, unformatted cells. True closes the form, and an error is shown in it. */
    run(filled: FilledTemplate): Promise<boolean>;
  };
}

export interface FieldsRequest extends Pick<FormRequest, 'template' | 'inputs'> {
  folder(): string;
  /** Called after each edit by the user. */
  changed(): void;
}

export interface Fields {
  readonly node: HTMLElement;
  /** As they were typed, and without those of hidden slots. */
  readonly inputs: Inputs;
  setHidden(names: readonly string[]): void;
  /** The settled inputs, or else undefined with the focus on a problem or an open question. */
  validate(): Promise<Inputs | undefined>;
  /** Looks again at the files that the values name. */
  inspect(): void;
  dispose(): void;
}

/** The form and the formatter, for Slotbook's other plugins. It is not public. */
export interface ITemplateForms {
  /** The workspace's template folders, as the settings have them. */
  readonly folders: readonly string[];
  open(request: FormRequest): Promise<Widget>;
  /** Today's version of a template of the catalogue, with those that it uses. */
  load(id: string, options?: ReadOptions): Promise<NotebookTemplate>;
  /** Shows the list of templates under `title`. It gives the chosen id, or none if it is closed. */
  choose(title: string): Promise<string | undefined>;
  /** Reads the values of columns, off the main thread, from files that are named from `folder`. */
  lookup(folder: string, signal?: AbortSignal): Promise<ColumnLookup>;
  /** Fills with the inputs as their data files spell them. A value that a file lacks rejects. */
  fill(state: Pick<FormRequest, 'template' | 'inputs' | 'folder'>): Promise<FilledTemplate>;
  /** A template's fields alone, to be put in an element of the class `slotbook-Form`. */
  fields(request: FieldsRequest): Promise<Fields>;
  /** Formats code cells with Ruff, unless the settings say not to. */
  format(notebook: Notebook): Promise<Notebook>;
}

export const ITemplateForms = new Token<ITemplateForms>(
  'slotbook:ITemplateForms',
  "Opens template forms for Slotbook's own plugins."
);
