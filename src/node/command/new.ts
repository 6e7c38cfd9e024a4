import path from 'node:path';
import { writeNotebook } from '../../core/notebook/ipynb.js';
import { convertNbToPy } from '../../core/notebook/script-writer.js';
import type { Notebook } from '../../core/notebook/types.js';
import { addRecord } from '../../core/revision/record.js';
import { fillTemplate, type Inputs, type NotebookTemplate } from '../../core/template/index.js';
import { executeNotebook } from '../kernel/local-runner.js';
import { dataPaths, missingFiles } from '../files/data-paths.js';
import { ExecutionError } from '../kernel/errors.js';
import { settled } from '../jobs/inputs.js';
import { keepFailedRun } from './failed-run.js';
import type { TableFlags } from './flags.js';
import { interruptible } from './interruption.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { productionOutputs, type Output, type ProductionFlags } from '../jobs/outputs.js';
import { renderExport, reportOptions } from './report.js';
import { openTemplate } from './template.js';
import { say } from './terminal.js';
import { fileSource } from '../files/template-source.js';
import { checkOneStdin } from './usage.js';
import { givenInputs } from './values.js';

export type NewFlags = Omit<ProductionFlags, 'output'> & TableFlags & { output: string[] };

interface Order {
  template: NotebookTemplate;
  inputs: Inputs;
  /** The files to write, all from one run. */
  outputs: Output[];
  flags: NewFlags;
  signal: AbortSignal;
  /** For a warning of the fill or the run. */
  warn: (message: string) => void;
  /** For a report's warning, which comes as a whole line. */
  say: (line: string) => void;
}

async function run(notebook: Notebook, { outputs, flags, signal, warn }: Order): Promise<Notebook> {
  try {
    return await executeNotebook(notebook, { ...flags, signal, onWarning: warn });
  } catch (error) {
    if (error instanceof ExecutionError && outputs.length) {
      error.message += `\n\n${keepFailedRun(error.notebook, outputs[0].path, flags.force)}`;
    }
    throw error;
  }
}

const isReport = ({ format }: Output): boolean => format === 'html' || format === 'pdf';

function originOf({ path: file }: Output, { flags, signal, say }: Order) {
  const ranAt = flags.execute ? new Date() : undefined;
  return { fileName: path.basename(file), folder: flags.cwd ?? '.', warn: say, signal, ranAt };
}

/** Throws before a long run what would otherwise be found after it. */
async function checkReport(output: Output, order: Order): Promise<void> {
  await reportOptions(order.flags, originOf(output, order)).findBrand?.();
  if (output.format === 'pdf') {
    (await import('../pdf/index.js')).findBrowser();
  }
}

export async function contentOf(
  notebook: Notebook,
  output: Output,
  order: Order
): Promise<string | Uint8Array> {
  return isReport(output)
    ? renderExport(notebook, output.format, order.flags, originOf(output, order))
    : (output.format === 'py' ? convertNbToPy : writeNotebook)(notebook);
}

/** What the command and Python both do. No output is written until all of them are ready. */
export async function makeNew(
  order: Order
): Promise<{ notebook: Notebook; contents: (string | Uint8Array)[] }> {
  const { template, outputs, flags, signal, warn } = order;
  const filled = fillTemplate(template, await settled(template, order.inputs, flags, warn));
  const data = dataPaths(template, filled.inputs, flags.cwd ?? '.');
  const read = data.filter(({ slot }) => slot.table).map(({ file }) => file);
  const inputs = [template.fileName, flags.values, ...read];
  outputs.forEach(output => checkOutput(output.path, { force: flags.force, inputs }));
  await Promise.all(outputs.filter(isReport).map(output => checkReport(output, order)));

  // The record lets Edit Values reopen a notebook, a failed run's too. A report leaves it out.
  const home = (outputs.find(({ format }) => format === 'ipynb') ?? outputs[0])?.path ?? '-';
  let notebook = addRecord(filled, undefined, fileSource(template.fileName, home));
  try {
    notebook = flags.execute ? await run(notebook, order) : notebook;
  } finally {
    // After the run, since a path can also name a file that the notebook writes.
    missingFiles(signal.aborted ? [] : data).forEach(warn);
  }

  const contents = [];
  for (const output of outputs) {
    contents.push(
      await contentOf(output.format === 'py' ? filled.notebook : notebook, output, order)
    );
  }
  signal.throwIfAborted();
  for (const [i, output] of outputs.entries()) {
    await writeOutput(output.path, contents[i], flags);
  }
  return { notebook, contents };
}

export async function makeOne(file: string, flags: NewFlags): Promise<void> {
  const outputs = productionOutputs(flags);
  checkOneStdin(file, flags.values);
  const template = await openTemplate(file);
  const inputs = await givenInputs(template, flags);
  await interruptible(async signal => {
    const warn = (message: string): void => say(`slotbook: warning: ${message}`);
    await makeNew({ template, inputs, outputs, flags, signal, warn, say });
  });
}
