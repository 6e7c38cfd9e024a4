import path from 'node:path';
import type { BatchRows, RowResult } from '../../../core/batch/types.js';
import { writeNotebook } from '../../../core/notebook/ipynb.js';
import { textsOf } from '../../../core/report/figures.js';
import { errorOf } from '../../../core/run/failed-run.js';
import { HeldError } from '../../../core/run/held.js';
import type { Outcome } from '../../../core/run/request.js';
import type { NotebookTemplate } from '../../../core/template/index.js';
import { readAmong } from '../../../core/template/inputs/defaults.js';
import { prepareBatch } from '../../jobs/batch.js';
import { BATCH } from '../../jobs/options.js';
import type { Call } from '../call.js';
import { failureOf } from '../failure.js';
import type { Made } from '../made.js';
import { optionsFrom, type Keywords } from '../options.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';
import { remoteRunner } from '../remote-runner.js';

interface Params {
  template: string;
  /** The rows that Python holds. A file of rows is among the options. */
  rows: EncodedValues[] | null;
  values: EncodedValues;
  outputs: string[];
  /** Whether Python has an executor to run the rows. */
  remote: boolean;
  options: Keywords;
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
      const reading = slot && readAmong({ slots }, slot, inputs);
      return [name, reading?.state === 'valid' ? reading : { type: 'text', text }];
    })
  );
}

function madeOfRow(template: NotebookTemplate, row: RowResult): Made {
  const { state, warnings, doubts = [] } = row;
  const error = doubts.length ? new HeldError({ ...row, doubts }) : row.error && errorOf(row);
  const outputs = state === 'made' || state === 'kept' ? row.outputs : [];
  const page = outputs.find(({ format }) => format === 'html');
  return {
    paths: outputs.map(output => output.path),
    htmlFile: page && path.resolve(page.path),
    kept: state === 'kept',
    values: readingsOf(template, row),
    warnings,
    figures: textsOf(row.figures ?? []),
    numbers: row.numbers,
    previous: row.previous,
    error: error && failureOf(error)
  };
}

export default async function makeMany(params: Params, call: Call): Promise<Made[]> {
  const options = optionsFrom(params.options, BATCH);
  const { template, batch, warnings, notes } = await prepareBatch({
    ...options,
    template: params.template,
    output: params.outputs,
    inputs: template => inputsFromPython(template, params.values),
    ownRows: params.rows ? template => rowsOf(template, params.rows!) : undefined,
    newRunner: params.remote ? () => remoteRunner(call, options) : undefined
  });
  const { rows } = batch;
  warnings.forEach(call.warn);
  if (options.dryRun) {
    return rows.map(row => ({
      ...madeOfRow(template, row),
      notes,
      paths: row.outputs.map(each => each.path)
    }));
  }

  const indices = new Map(rows.map((row, index) => [row, index]));
  const warnOf = ({ warnings, outputs }: RowResult): void =>
    warnings.forEach(warning => call.warn(`${outputs[0].path}: ${warning}`));
  rows.filter(({ state }) => state === 'kept').forEach(warnOf);
  async function onChange(row: RowResult, outcome?: Outcome): Promise<void> {
    if (outcome) {
      warnOf(row);
      const news = { index: indices.get(row), failed: row.state === 'failed' };
      await call.emit('settled', news, news.failed ? [] : [writeNotebook(outcome.notebook)]);
    }
  }
  await call.emit('started', rows.filter(({ state }) => state === 'waiting').length);
  await batch.run({ jobs: options.jobs, signal: call.signal, onChange });
  return rows.map(row => ({ ...madeOfRow(template, row), notes }));
}
