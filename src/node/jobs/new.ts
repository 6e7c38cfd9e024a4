import path from 'node:path';
import { UsageError } from '../../core/errors.js';
import type { RunWatcher } from '../../core/kernel/runner.js';
import { missingData } from '../../core/run/data-paths.js';
import { IN_MEMORY, makeReport } from '../../core/run/pipeline.js';
import type { Check } from '../../core/run/context.js';
import { isPage, type Outcome, type OutputFile } from '../../core/run/request.js';
import { checkOutput } from '../files/output.js';
import { openTemplate } from '../files/templates.js';
import { answered, fillFromFiles, givenInputs, tablesOf, type GivenValues } from './inputs.js';
import type { NewOptions } from './options.js';
import { outputFiles } from './outputs.js';
import { localHost, runOptions } from './run.js';

export interface NewRequest extends NewOptions, GivenValues {
  template: string;
  /** With none, nothing is written, and the outcome holds the page. */
  output: string[];
}

/** Fills a template once. It throws for what is wrong before any cell runs. */
export async function runNew(
  request: NewRequest,
  { signal, onCell, onPrinted }: RunWatcher
): Promise<Outcome> {
  if (request.logOutput && !request.execute) {
    throw new UsageError(spell => `${spell('logOutput', true)} needs ${spell('execute', true)}.`);
  }
  const { force, values, cwd = '.' } = request;
  const files = outputFiles(request.output, request.to);
  const options = runOptions(request, files.length ? files : [{ format: 'html' }]);
  const template = await openTemplate(request.template);
  const given = answered(template, await givenInputs(template, request), request);
  const warnings: string[] = [];
  const source = await fillFromFiles(template, given, cwd, message => warnings.push(message));

  const tables = tablesOf(template, source.inputs, cwd).map(({ file }) => file);
  const inputs = [template.fileName, values, ...tables];
  const host = localHost(request, inputs);
  files.forEach(file => checkOutput(file.path, { force, inputs }));
  if (files.some(isPage)) {
    // A brand that cannot be read is told before a long run.
    await host.pageOptions.findBrand?.();
  }
  const page: OutputFile = { path: path.basename(template.fileName), format: 'html' };
  // After the run, since a path can also name a file that the notebook writes.
  const check: Check = async ({ warn }) => {
    for (const { slot, given } of await missingData(host, source)) {
      warn({ cell: 0, message: `${slot.name} names ${given}, which is not there.` });
    }
    return [];
  };
  const context = {
    ...(!files.length && IN_MEMORY),
    signal,
    onCell,
    onPrinted: request.logOutput ? onPrinted : undefined,
    warnings,
    check
  };
  return makeReport({ ...options, source, outputs: files.length ? files : [page] }, host, context);
}
