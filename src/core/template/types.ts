import type { Notebook } from '../notebook/types.js';
import type { Mark, TemplateBody } from './body.js';

export type { Mark };
export type { TemplateProblem } from './errors.js';

/** The types that a header can declare and that `--set NAME:TYPE=TEXT` can ask for. */
export const SLOT_TYPES = [
  'text',
  'number',
  'integer',
  'boolean',
  'choice',
  'date',
  'list',
  'path',
  'column',
  'value',
  'identifier',
  'expression',
  'code',
  'markdown',
  'template'
] as const;

/** `auto` is a slot of no declared type: `7` is read as a number and `007` as text. */
export type SlotType = (typeof SLOT_TYPES)[number] | 'auto';

/** One question of a template's form, as plain JSON. */
export interface Slot {
  name: string;
  /** A blank input is an error. A slot with a default is never required. */
  required: boolean;
  /** False for capitals that are probably not meant as a slot, which a form folds away. */
  likely: boolean;
  type: SlotType;
  /** The types that a form may offer instead, `type` first. Empty when the header declares one. */
  alternatives: SlotType[];
  /** The header's label, or else the name. */
  label: string;
  description?: string;
  /** What a missing or blank input stands for. */
  default?: Input;
  /** The other slots that the default names, whose values are filled into it. */
  follows?: string[];
  /** For `choice`, or a `list` of choices: the values to choose from. The input is `String(choice)`. */
  choices?: (string | number | boolean)[];
  /** Inclusive bounds: a number, a date (which may be relative), or another slot's name. */
  min?: number | string;
  max?: number | string;
  /** For `column` and `value`, or a `list` of them: the `path` slot whose file has them. */
  of?: string;
  /** For `value`, or a `list` of values: the column's name, or that of a `column` slot. */
  column?: string;
  /**
   * For a `path` that the template passes to `slotbook.read_table`: the answers that the call has
   * already, and its `text` columns. Each is a text, or the name of the slot that gives it.
   */
  table?: { keywords: Record<string, string>; text: string[] };
  /** For `auto`: what code does with it, or what its default is, which decides how text is read. */
  usedAs?: 'number' | 'bound' | 'condition' | 'flag' | 'dict' | 'list';
  /** A papermill parameter, which takes `None` whatever its type. */
  nullable?: boolean;
  /** Where the template's code assigns it once more, after the value that is given. */
  reassigned?: { line: number; cell?: number };
  /** For `list`: the type of each item, `auto` by default. */
  items?: SlotType;
  /** For `template`: its path, relative to this template. */
  template?: string;
  /** For `template`: whether it may be used any number of times. */
  repeat?: boolean;
  /** Where it is first used, from 1: in the file, or in `cell` for an `.ipynb`. */
  line: number;
  cell?: number;
}

/** Text to be read as `type`, whatever the slot's own type. */
export interface TypedInput {
  text: string;
  /** `json` is JSON or a Python literal, for what no field takes, such as a dictionary. */
  type: SlotType | 'json';
  /** It takes the place of a default that names other slots, and names them too. */
  follows?: boolean;
  /** It is how the data or the calendar spells such a default, and holds while that is this text. */
  standsFor?: string;
}

/**
 * What a person gave for one slot, as plain JSON: the text as typed, that text with a type, or
 * for a `template` slot one set of inputs for each use. A `list` is a JSON array, or else has one
 * item a line, or on a single line items between commas.
 */
export type Input = string | TypedInput | Inputs[];

/** Inputs by slot name. A form, a link, `--set` and a row of `batch` all give these. */
export interface Inputs {
  [name: string]: Input | undefined;
}

/** What an input was read as, or why it cannot be used. */
export type Reading =
  | { state: 'blank' }
  | { state: 'invalid'; message: string }
  | {
      state: 'valid';
      /** Never `auto`, `choice` or `value`: what the text turned out to be. */
      type: SlotType | 'json' | 'none';
      /** The value as prose shows it. */
      text: string;
      /** The value as code has it, such as `'007'`. */
      python: string;
    };

export interface TemplateFile {
  fileName: string;
  text: string;
}

/** Finds the template that `from` names as `path`. The same file must get the same `fileName`. */
export type TemplateLoader = (path: string, from: string) => Promise<TemplateFile>;

/** A template that has been read once and can be filled many times. */
export interface NotebookTemplate {
  readonly fileName: string;
  readonly format: 'script' | 'function' | 'notebook' | 'papermill';
  readonly title: string;
  readonly description: string;
  /** The header's pattern for a new notebook's name, for `fillFileName`. */
  readonly output?: string;
  /** The slot that says which period a run is for. */
  readonly period?: string;
  /** The function whose body the template is. */
  readonly function?: string;
  readonly slots: readonly Slot[];
  /** The templates of `template` slots by slot name, once `resolveTemplate` has loaded them. */
  readonly nested: ReadonlyMap<string, NotebookTemplate>;
  /** Text that reads as this template again: the file's own, less a notebook's outputs. */
  readonly text: string;
  /** @internal The parsed cells. Their shape is not part of the API. */
  readonly body: TemplateBody;
}

export interface InputProblem {
  /** The slot's name, after the name and index of each enclosing use: `['PART', 0, 'COLUMN']`. */
  path: (string | number)[];
  /** A sentence to show beside the field. */
  message: string;
}

export interface FilledTemplate {
  /** nbformat 4.5 with repeatable cell ids, each source a single string, and no outputs. */
  notebook: Notebook;
  /** For each cell, its marks in order. */
  marks: Mark[][];
  /**
   * For each cell, a key to the template's cell that it came from, whatever the inputs. A copy
   * that `each` made adds `@` and a digest of its item, and a nested cell `/use/cell`.
   */
  origins: string[];
  /** Always empty unless a draft was asked for. */
  problems: InputProblem[];
  template: NotebookTemplate;
  /** The inputs, with each relative date fixed. */
  inputs: Inputs;
}
