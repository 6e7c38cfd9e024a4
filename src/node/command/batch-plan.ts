/** A batch's plan from the command's flags, held against the files that are there. */
import { existsSync } from 'node:fs';
import { type BatchProblem, type Job, planBatch } from '../../core/batch/plan.js';
import { SlotbookError } from '../../core/errors.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { nameOf } from '../files/read.js';
import { checkWritable } from '../files/write.js';
import { failedName } from './failed-run.js';
import type { TableFlags } from './flags.js';
import type { ProductionFlags } from './production.js';
import { readRows } from './rows.js';
import { counted, listing } from './terminal.js';
import { givenInputs } from './values.js';

export interface BatchFlags extends ProductionFlags, TableFlags {
  rows: string;
  skipColumn?: string[];
  jobs: number;
  resume?: boolean;
  dryRun?: boolean;
}

/** Each message once, after the first few places that have it. */
function refusal(problems: BatchProblem[], file: string): SlotbookError {
  const places = new Map<string, string[]>();
  for (const { code, message, place = code === 'pattern' ? '' : file } of problems) {
    const text =
      code === 'stray-column' ? `${message} To pass over it, add --skip-column.` : message;
    places
      .set(text, places.get(text) ?? [])
      .get(text)!
      .push(place);
  }
  const lines = [...places].map(([message, all]) => {
    const more = all.length > 3 ? ` and ${counted(all.length - 3, 'more row')}` : '';
    return all[0] ? `${all.slice(0, 3).join(', ')}${more}: ${message}` : message;
  });
  return new SlotbookError(listing('Nothing was run.', lines));
}

function isLeftToDo({ output }: Job, template: NotebookTemplate, flags: BatchFlags): boolean {
  checkWritable(output, { force: true, inputs: [template.fileName, flags.rows, flags.values] });
  const exists = !flags.force && existsSync(output);
  if (exists && !flags.resume) {
    throw new SlotbookError(
      `${output} already exists. Add --resume to keep it, or --force to replace it.`
    );
  }
  return !exists;
}

/** The rows that are left to do, and how many there are in all. */
export async function jobsOf(
  template: NotebookTemplate,
  flags: BatchFlags
): Promise<{ jobs: Job[]; total: number }> {
  const shared = await givenInputs(template, flags);
  const table = await readRows(flags.rows, flags, template);
  if (!table.rows.length) {
    throw new SlotbookError(`${nameOf(flags.rows)} has no rows.`);
  }
  const { jobs, problems } = planBatch({
    ...table,
    template,
    shared,
    pattern: flags.output,
    skipped: flags.skipColumn,
    beside: output => (flags.execute ? [failedName(output)] : []),
    isLeftToDo: job => isLeftToDo(job, template, flags)
  });
  if (problems.length) {
    throw refusal(problems, nameOf(flags.rows));
  }
  return { jobs, total: table.rows.length };
}
