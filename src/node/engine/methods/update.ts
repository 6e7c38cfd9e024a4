import { SlotbookError } from '../../../core/errors.js';
import { checkNotebookSize, readNotebook, writeNotebook } from '../../../core/notebook/ipynb.js';
import { updateCommand, type UpdateFlags } from '../../command/definitions/update.js';
import { finishJob, orderOf, outputOf, planJob } from '../../command/update.js';
import { readText } from '../../files/read.js';
import type { Call } from '../call.js';
import { flagsFrom } from '../keywords.js';
import { keepingWarnings, type Made } from '../made.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';

interface Params {
  file: string;
  values: EncodedValues;
  options: Record<string, unknown>;
}

export default async function update({ file, values, options }: Params, call: Call): Promise<Made> {
  const flags = flagsFrom<UpdateFlags>(options, updateCommand().options);
  const order = orderOf(flags, template => inputsFromPython(template, values));
  const text = await readText(file, checkNotebookSize);
  const job = { file, text, original: readNotebook(text, file), output: outputOf(file, flags) };
  const { warn, warnings } = keepingWarnings(call);
  try {
    const planned = await planJob(job, order);
    if (flags.check && planned.behind.length > 0) {
      throw new SlotbookError(`It is behind ${planned.behind.join(', ')}.`);
    }
    planned.warnings.forEach(message => warn(`${file}: ${message}`));
    const notebook = await finishJob(job, planned, flags, { signal: call.signal, warn });
    return { paths: job.output ? [job.output] : [], ipynb: writeNotebook(notebook), warnings };
  } catch (error) {
    if (error instanceof SlotbookError) {
      error.message = `${file}: ${error.message}`;
    }
    throw error;
  }
}
