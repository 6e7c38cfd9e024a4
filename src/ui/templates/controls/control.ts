import type { CodeEditor } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { Inputs, NotebookTemplate, Slot, TypedInput } from '../../../core/template/index.js';
import type { DataFiles } from '../data-files.js';

export type InputType = TypedInput['type'];

/** What all the controls of one form share. */
export interface FormContext {
  readonly trans: TranslationBundle;
  readonly files: DataFiles;
  /** Without one, code is typed in a plain text area. */
  readonly editorFactory?: CodeEditor.Factory;
  /** The notebook's folder, which paths are relative to. */
  folder(): string;
  /** Aborted when the form closes, which ends the reading of its files. */
  readonly signal: AbortSignal;
}

export interface ControlOptions extends FormContext {
  readonly slot: Slot;
  /** The slot's type, unless the user has chosen another. */
  readonly type: InputType;
  readonly text: string;
  /** The text of another slot of this form or of one around it. */
  textOf(name: string): string;
  /** The slot's template, and the inputs that it has so far, with those that it inherits. */
  scope(): { template: NotebookTemplate; inputs: Inputs };
  /** For an item of a list: the texts of the other items. */
  others?(): string[];
  /** What a blank stands for, where the slot may inherit its value. */
  readonly blank?: string;
  /** To be called after each edit by the user. */
  changed(): void;
}

/** The means of giving the text of one slot. It checks nothing: the template engine does. */
export interface Control {
  readonly node: HTMLElement;
  /** The element that takes the focus and the label. */
  readonly input: HTMLElement;
  text(): string;
  /** Looks at the files that the value depends on, and gives a warning if there is cause. */
  inspect?(): Promise<string | undefined>;
  /** A remark on the value, which is `effective` once a default or a parent has filled a blank. */
  hint?(effective: string): string;
  dispose?(): void;
}

export type ControlFactory = (options: ControlOptions) => Control;
