/** Checks every row of a batch, and names its output, before any row runs. */
import { SlotbookError } from '../errors.js';
import { TemplateError } from '../template/errors.js';
import { fillFileName, namesInPattern } from '../template/fill/file-name.js';
import { fillTemplate } from '../template/fill/notebook.js';
import { inputText } from '../template/inputs/reading.js';
import type { Inputs, NotebookTemplate } from '../template/types.js';
import { nearMatches, didYouMean } from '../text/suggestion.js';

export interface BatchRow {
  /** The file and line, as in `rows.csv:3`. */
  place: string;
  /** By column, including those that are not slots. A blank cell has none. */
  inputs: Inputs;
}

export interface BatchRows {
  columns: string[];
  rows: BatchRow[];
}

export interface BatchRequest extends BatchRows {
  template: NotebookTemplate;
  /** The inputs of every row, unless it has its own. */
  shared: Inputs;
  /** The name of each output, with slots and columns in braces. */
  pattern: string;
  /** Columns to pass over. */
  skipped?: readonly string[];
  /** Further files that a row may write, which no other row may. */
  beside?(output: string): string[];
  /** False leaves a row out, as done already. What it throws is the row's problem. */
  isLeftToDo?(job: Job): boolean;
}

export interface Job extends BatchRow {
  output: string;
}

export interface BatchProblem {
  /** `stray-column` is like no slot's name, so it is probably meant to be passed over. */
  code: 'misspelt-column' | 'stray-column' | 'pattern' | 'row';
  message: string;
  /** The row's place. A mistake that every row would share has none. */
  place?: string;
}

export interface BatchPlan {
  /** The rows that are left to do and have no problem. */
  jobs: Job[];
  problems: BatchProblem[];
}

function sharedProblems(
  slots: Set<string>,
  { columns, pattern, skipped = [] }: BatchRequest
): BatchProblem[] {
  const named = namesInPattern(pattern);
  return [
    ...columns
      .filter(name => !slots.has(name) && !named.includes(name) && !skipped.includes(name))
      .map((name): BatchProblem => ({
        code: nearMatches(name, slots).length ? 'misspelt-column' : 'stray-column',
        message: `The column "${name}" is not a slot.${didYouMean(name, slots)}`
      })),
    ...named
      .filter(name => !slots.has(name) && !columns.includes(name))
      .map((name): BatchProblem => ({
        code: 'pattern',
        message: `{${name}} in ${pattern} is not a slot or a column.${didYouMean(name, [...slots, ...columns])}`
      }))
  ];
}

/** Takes time in proportion to the rows, and touches no file. */
export function planBatch(request: BatchRequest): BatchPlan {
  const { template, columns, rows, shared, pattern, skipped = [], beside, isLeftToDo } = request;
  const slots = new Set(template.slots.map(({ name }) => name));
  const plan: BatchPlan = { jobs: [], problems: sharedProblems(slots, request) };
  const others = columns.filter(name => !slots.has(name));
  const writers = new Map<string, string>();

  function claim(file: string, place: string): void {
    // Names that macOS and Windows take for one are one here.
    const key = file.normalize('NFC').toLowerCase();
    if (writers.has(key)) {
      throw new SlotbookError(`${file} would also be written by ${writers.get(key)}.`);
    }
    writers.set(key, place);
  }

  for (const row of plan.problems.length ? [] : rows) {
    try {
      const own = Object.entries(row.inputs).filter(
        ([name, input]) => input !== undefined && slots.has(name) && !skipped.includes(name)
      );
      const inputs: Inputs = { ...shared, ...Object.fromEntries(own) };
      fillTemplate(template, inputs);
      const extra = Object.fromEntries(others.map(name => [name, inputText(row.inputs[name])]));
      const output = fillFileName(pattern, template, inputs, { strict: true, extra });
      [output, ...(beside?.(output) ?? [])].forEach(file => claim(file, row.place));
      const job = { place: row.place, inputs, output };
      if (isLeftToDo?.(job) ?? true) {
        plan.jobs.push(job);
      }
    } catch (error) {
      if (!(error instanceof SlotbookError)) {
        throw error;
      }
      for (const { message } of error instanceof TemplateError ? error.problems : [error]) {
        plan.problems.push({ code: 'row', message, place: row.place });
      }
    }
  }
  return plan;
}
