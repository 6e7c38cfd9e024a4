import path from 'node:path';
import type { BatchRows, Product, RowResult } from '../../../core/batch/types.js';
import { writeNotebook } from '../../../core/notebook/ipynb.js';
import { readInput, type NotebookTemplate } from '../../../core/template/index.js';
import { openBatch } from '../../jobs/batch.js';
import { batchCommand, type BatchFlags } from '../../command/definitions/batch.js';
import { UsageError } from '../../command/usage.js';
import type { Call } from '../call.js';
import { failureOf } from '../failure.js';
import { flagsFrom } from '../keywords.js';
import type { Made } from '../made.js';
import { remoteWorker } from '../remote-runner.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';
import { forPython } from '../wording.js';

interface Params {
  template: string;
  /** The rows that Python holds. A file of rows is among the options. */
  rows: EncodedValues[] | null;
  values: EncodedValues;
  outputs: string[];
  /** Whether Python has an executor to run the rows. */
  remote: boolean;
  options: Record<string, unknown>;
}

function rowsOf(template: NotebookTemplate, given: EncodedValues[]): BatchRows {
  const rows = given.map((values, i) => {
    const place = `rows[${i}]`;
    return { place, inputs: inputsFromPython(template, values, place) };
  });
  return { columns: [...new Set(rows.flatMap(row => Object.keys(row.inputs)))], rows };
}

/** What each of the row's values was read as, for `value_from` in slotbook/slot.py. */
function readingsOf({ slots }: NotebookTemplate, { values, inputs }: RowResult): Made['values'] {
  return Object.fromEntries(
    Object.entries(values).map(([name, text]) => {
      const slot = slots.find(each => each.name === name);
      const reading = slot && readInput(slot, inputs[name]);
      return [name, reading?.state === 'valid' ? reading : { type: 'text', text }];
    })
  );
}

function madeOf(template: NotebookTemplate, row: RowResult): Made {
  const { state, warnings, error, failedNotebook } = row;
  const outputs = state === 'made' || state === 'kept' ? row.outputs : [];
  const page = outputs.find(({ format }) => format === 'html');
  const failure = error && forPython(failureOf(error));
  if (failure && failedNotebook) {
    failure.message += `\n\nThe partly run notebook is ${failedNotebook}.`;
  }
  return {
    paths: outputs.map(output => output.path),
    htmlFile: page && path.resolve(page.path),
    kept: state === 'kept',
    values: readingsOf(template, row),
    warnings,
    error: failure
  };
}

export default async function makeMany(params: Params, call: Call): Promise<Made[]> {
  if (!params.outputs.length) {
    throw new UsageError('A batch needs an output, such as "reports/{REGION}.html".');
  }
  const options = flagsFrom<BatchFlags>(params.options, batchCommand().options);
  const flags = { ...options, output: params.outputs };
  const batch = await openBatch(params.template, flags, template => ({
    rows: params.rows ? rowsOf(template, params.rows) : undefined,
    shared: inputsFromPython(template, params.values)
  }));
  const { template, rows } = batch;
  batch.warnings.forEach(call.warn);
  if (flags.dryRun) {
    return rows.map(row => ({
      ...madeOf(template, row),
      paths: row.outputs.map(each => each.path)
    }));
  }

  const indices = new Map(rows.map((row, index) => [row, index]));
  async function onChange(row: RowResult, product?: Product): Promise<void> {
    if (row.state === 'made' || row.state === 'failed') {
      row.warnings.forEach(warning => call.warn(`${row.outputs[0].path}: ${warning}`));
      const news = { index: indices.get(row), failed: row.state === 'failed' };
      await call.emit('settled', news, product && [writeNotebook(product.notebook)]);
    }
  }
  await call.emit('started', rows.filter(({ state }) => state === 'waiting').length);
  const worker = params.remote ? () => remoteWorker(call) : undefined;
  await batch.run({ jobs: flags.jobs, signal: call.signal, worker, onChange });
  return rows.map(row => madeOf(template, row));
}
