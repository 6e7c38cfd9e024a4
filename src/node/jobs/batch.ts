import { setImmediate } from 'node:timers/promises';
import type { Batch } from '../../core/batch/batch.js';
import { prepare } from '../../core/batch/prepare.js';
import { refusalOf } from '../../core/batch/refusal.js';
import { rowsIn } from '../../core/batch/rows.js';
import type { BatchRows } from '../../core/batch/types.js';
import { UsageError } from '../../core/errors.js';
import type { KernelRunner } from '../../core/kernel/runner.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { columnLookup } from '../files/column-lookup.js';
import { decode, nameOf } from '../files/read.js';
import { withTable } from '../files/table-source.js';
import { openTemplate } from '../files/templates.js';
import { answered, givenInputs, type GivenValues } from './inputs.js';
import type { BatchOptions } from './options.js';
import { outputFiles } from './outputs.js';
import { localHost, runOptions } from './run.js';
import { thisProcess } from './this-process.js';

export interface BatchJobRequest extends BatchOptions, GivenValues {
  template: string;
  /** A pattern for each file of a row. */
  output: string[];
  /** In place of a file of `rows`: those that a program holds. */
  ownRows?(template: NotebookTemplate): BatchRows;
  /** For kernels that are not on this machine. */
  newRunner?(): KernelRunner;
}

export interface PreparedBatch {
  template: NotebookTemplate;
  batch: Batch;
  warnings: string[];
  notes?: string[];
}

/** Checks every row, and writes nothing. One error names all that is wrong. */
export async function prepareBatch(request: BatchJobRequest): Promise<PreparedBatch> {
  const { rows: file, output, each, index, resume, newRunner } = request;
  if (!output.length || output.includes('-')) {
    throw new UsageError(
      spell =>
        `A batch writes files, so it needs an output. Give ${spell('output')} a pattern such as 'reports/{REGION}.html'.`
    );
  }
  if (index !== undefined && !/\.html?$/i.test(index)) {
    throw new UsageError(`The index ${index} must end in .html.`);
  }
  const outputs = outputFiles(output, request.to).map(({ path, format }) => ({
    pattern: path,
    format
  }));
  const options = runOptions(request, outputs);
  const template = await openTemplate(request.template);
  const inputs = await givenInputs(template, request);
  const rows =
    file === undefined
      ? request.ownRows?.(template)
      : await withTable(file, request, (source, dialect) =>
          rowsIn(source, dialect, template, (bytes, name) => decode(Buffer.from(bytes), name))
        );
  // With no file of rows, the options about tables are for the template's own data.
  const shared = file === undefined ? answered(template, inputs, request) : inputs;
  const host = localHost(request, [template.fileName, file, request.values]);
  const { batch, problems, warnings, notes } = await prepare(
    {
      ...options,
      template,
      rows,
      each,
      shared,
      outputs,
      index,
      resume,
      dryRun: request.dryRun,
      skipped: request.skipColumn
    },
    {
      ...host,
      newRunner: newRunner ?? host.newRunner,
      lookup: columnLookup(host.folder, file !== undefined),
      process: thisProcess,
      pause: () => setImmediate()
    }
  );
  if (!batch) {
    throw refusalOf(problems, file && nameOf(file));
  }
  return { template, batch, warnings, notes };
}
