import { SlotbookError } from '../../../core/errors.js';
import { UPDATE } from '../../jobs/options.js';
import { UpdateJob } from '../../jobs/update.js';
import type { Call } from '../call.js';
import { madeOf, type Made } from '../made.js';
import { optionsFrom, type Keywords } from '../options.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';

interface Params {
  file: string;
  values: EncodedValues;
  options: Keywords;
}

export default async function update({ file, values, options }: Params, call: Call): Promise<Made> {
  const request = optionsFrom(options, UPDATE);
  const job = new UpdateJob({ ...request, inputs: template => inputsFromPython(template, values) });
  try {
    const planned = await job.plan(file);
    if (request.check && planned.behind.length > 0) {
      throw new SlotbookError(`It is behind ${planned.behind.join(', ')}.`);
    }
    const outcome = await job.finish(planned, call.signal);
    const warnings = outcome.warnings.map(message => `${file}: ${message}`);
    const paths = planned.output ? [planned.output] : [];
    return {
      ...madeOf({ ...outcome, warnings }, call),
      paths,
      ipynb: outcome.contents[0] as string
    };
  } catch (error) {
    throw error instanceof SlotbookError
      ? error.reword(text => (text.includes(file) ? text : `${file}: ${text}`))
      : error;
  }
}
