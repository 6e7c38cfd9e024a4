/** Checks every row of a batch, and its output's name, before any row runs. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { namesInPattern } from '../../core/template/fill/file-name.js';
import {
  fillFileName,
  fillTemplate,
  inputText,
  TemplateError,
  type Inputs,
  type NotebookTemplate
} from '../../core/template/index.js';
import { nameOf } from '../files/read.js';
import { checkWritable } from '../files/write.js';
import { failedName } from './failed-run.js';
import type { TableFlags } from './flags.js';
import type { ProductionFlags } from './production.js';
import { readRows, type Row } from './rows.js';
import { counted, listing } from './terminal.js';
import { givenInputs } from './values.js';

export interface BatchFlags extends ProductionFlags, TableFlags {
  rows: string;
  skipColumn?: string[];
  jobs: number;
  resume?: boolean;
  dryRun?: boolean;
}

export interface Job extends Row {
  output: string;
}

/** Mistakes that every row would share, which are told once. */
function columnProblems(
  slots: Set<string>,
  columns: string[],
  { output, rows, skipColumn = [] }: BatchFlags
): string[] {
  const named = namesInPattern(output);
  const unknown = columns.filter(
    name => !slots.has(name) && !named.includes(name) && !skipColumn.includes(name)
  );
  return [
    ...unknown.map(
      name =>
        `${nameOf(rows)}: The column "${name}" is not a slot.${didYouMean(name, slots) || ' To pass over it, add --skip-column.'}`
    ),
    ...named
      .filter(name => !slots.has(name) && !columns.includes(name))
      .map(
        name =>
          `{${name}} in ${output} is not a slot or a column.${didYouMean(name, [...slots, ...columns])}`
      )
  ];
}

/** Who writes each file. Names that macOS and Windows take for one are one here. */
class Claims {
  private readonly owners = new Map<string, Job>();

  add(job: Job, file: string): void {
    const key = path.resolve(file).normalize('NFC').toLowerCase();
    const owner = this.owners.get(key);
    if (owner) {
      throw new SlotbookError(`${file} would also be written by ${owner.place}.`);
    }
    this.owners.set(key, job);
  }
}

function messagesOf(error: unknown): string[] {
  if (!(error instanceof SlotbookError)) {
    throw error;
  }
  return error instanceof TemplateError
    ? error.problems.map(({ message }) => message)
    : [error.message];
}

/** The rows that are left to do, and how many there are in all. */
export async function planBatch(
  template: NotebookTemplate,
  flags: BatchFlags
): Promise<{ jobs: Job[]; total: number }> {
  const shared = await givenInputs(template, flags);
  const { columns, rows } = await readRows(flags.rows, flags, template);
  if (!rows.length) {
    throw new SlotbookError(`${nameOf(flags.rows)} has no rows.`);
  }
  const slots = new Set(template.slots.map(({ name }) => name));
  const common = columnProblems(slots, columns, flags);
  if (common.length) {
    throw new SlotbookError(listing('Nothing was run.', common));
  }
  const skipped = new Set(flags.skipColumn);
  const others = columns.filter(name => !slots.has(name));
  const claims = new Claims();

  function jobFor(row: Row): Job | undefined {
    const own = Object.entries(row.inputs).filter(
      ([name, input]) => input !== undefined && slots.has(name) && !skipped.has(name)
    );
    const inputs: Inputs = { ...shared, ...Object.fromEntries(own) };
    fillTemplate(template, inputs);
    const extra = Object.fromEntries(others.map(name => [name, inputText(row.inputs[name] ?? '')]));
    const output = fillFileName(flags.output, template, inputs, { strict: true, extra });
    const job = { place: row.place, inputs, output };
    claims.add(job, output);
    if (flags.execute) {
      claims.add(job, failedName(output));
    }
    checkWritable(output, { force: true, inputs: [template.fileName, flags.rows, flags.values] });
    if (flags.force || !existsSync(output)) {
      return job;
    }
    if (!flags.resume) {
      throw new SlotbookError(
        `${output} already exists. Add --resume to keep it, or --force to replace it.`
      );
    }
    return undefined;
  }

  const problems = new Map<string, string[]>();
  const jobs = rows.flatMap(row => {
    try {
      return jobFor(row) ?? [];
    } catch (error) {
      for (const message of messagesOf(error)) {
        problems
          .set(message, problems.get(message) ?? [])
          .get(message)!
          .push(row.place);
      }
      return [];
    }
  });
  if (problems.size) {
    const lines = [...problems].map(([message, places]) => {
      const more = places.length > 3 ? ` and ${counted(places.length - 3, 'more row')}` : '';
      return `${places.slice(0, 3).join(', ')}${more}: ${message}`;
    });
    throw new SlotbookError(listing('Nothing was run.', lines));
  }
  return { jobs, total: rows.length };
}
