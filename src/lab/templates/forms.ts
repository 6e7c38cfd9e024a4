import { Token } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import type { Notebook } from '../../core/notebook/types.js';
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
  action: {
    label: string;
    /** Gets valid, unformatted cells. True closes the form, and an error is shown in it. */
    run(filled: FilledTemplate): Promise<boolean>;
  };
}

/** The form and the formatter, for Slotbook's other plugins. It is not public. */
export interface ITemplateForms {
  /** The workspace's template folders, as the settings have them. */
  readonly folders: readonly string[];
  open(request: FormRequest): Promise<Widget>;
  /** Formats code cells with Ruff, unless the settings say not to. */
  format(notebook: Notebook): Promise<Notebook>;
}

export const ITemplateForms = new Token<ITemplateForms>(
  'slotbook:ITemplateForms',
  "Opens template forms for Slotbook's own plugins."
);
