/** A batch from the command's flags, which are also Python's keywords. */
import { only } from '../../core/errors.js';
import { asJson } from '../../core/json/values.js';
import type { Inputs, NotebookTemplate } from '../../core/template/index.js';
import {
  BatchRefusal,
  prepareBatch,
  type BatchOrder,
  type BatchRows,
  type PageSettings,
  type PreparedBatch
} from '../batch/index.js';
import { readRows } from '../batch/rows.js';
import { nameOf } from '../files/read.js';
import { answered } from './inputs.js';
import type { BatchFlags } from '../command/definitions/batch.js';
import { productionOutputs } from './outputs.js';
import { reportOptions } from '../command/report.js';
import { openTemplate } from '../command/template.js';
import { checkOneStdin, UsageError } from '../command/usage.js';
import { givenInputs } from '../command/values.js';

const ADVICE = {
  'stray-column': 'To pass over it, add --skip-column.',
  exists: 'Add --resume to keep what is up to date, or --force to replace it.',
  'damaged-ledger': 'Add --force to make them all again.'
};

/** Rows and shared values that do not come from flags. `--set` wins over these values. */
type Given = (template: NotebookTemplate) => { rows?: BatchRows; shared: Inputs };

async function orderOf(file: string, flags: BatchFlags, given?: Given): Promise<BatchOrder> {
  const { rows: table, each, index, force, resume, cwd, kernel, timeout, python } = flags;
  if (flags.output.includes('-')) {
    throw new UsageError(
      "A batch writes files. Give -o a pattern such as 'reports/{REGION}.html'."
    );
  }
  if (index !== undefined && !/\.html?$/i.test(index)) {
    throw new UsageError(`The index ${index} must end in .html.`);
  }
  const outputs = productionOutputs(flags).map(({ path, format }) => ({ pattern: path, format }));
  checkOneStdin(file, flags.values, table);
  const template = await openTemplate(file);
  const own = given?.(template);
  if ((table === undefined && !own?.rows) === (each === undefined)) {
    throw new UsageError('A batch needs either --rows or --each.');
  }
  const inputs = { ...own?.shared, ...(await givenInputs(template, flags)) };
  const rows = table === undefined ? own?.rows : await readRows(table, flags, template);
  const origin = { fileName: '', folder: cwd ?? '.', warn: () => undefined };
  // Only the options that are plain JSON can go to another machine.
  const report = {
    ...asJson<PageSettings>(reportOptions(flags, origin)),
    fileName: undefined,
    brand: flags.brand
  };
  return {
    ...{ template, rows, each, outputs, index, force, resume, report },
    // With no file of rows, the flags about tables are for the template's own data.
    shared: table === undefined ? answered(template, inputs, flags) : inputs,
    skipped: flags.skipColumn,
    execute: flags.execute ? { cwd, kernel, timeout, python } : undefined,
    source: table && nameOf(table),
    sources: [table, flags.values]
  };
}

/** Checks every row, and writes nothing. */
export async function openBatch(
  file: string,
  flags: BatchFlags,
  given?: Given
): Promise<PreparedBatch & { template: NotebookTemplate }> {
  const order = await orderOf(file, flags, given);
  const batch = await prepareBatch(order).catch(error => {
    throw only(BatchRefusal, error).advised(ADVICE);
  });
  return { ...batch, template: order.template };
}
