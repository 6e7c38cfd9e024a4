import { writeNotebook } from '../../../core/notebook/ipynb.js';
import { runNew, type NewRequest } from '../../jobs/new.js';
import { NEW } from '../../jobs/options.js';
import { outputFiles } from '../../jobs/outputs.js';
import type { Call } from '../call.js';
import { madeOf, type Made } from '../made.js';
import { optionsFrom, type Keywords } from '../options.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';

interface Params {
  template: string;
  values: EncodedValues;
  outputs: string[];
  options: Keywords;
}

export default async function makeOne(params: Params, call: Call): Promise<Made> {
  const request: NewRequest = {
    ...optionsFrom(params.options, NEW),
    template: params.template,
    output: params.outputs,
    inputs: template => inputsFromPython(template, params.values)
  };
  const outcome = await runNew(request, {
    signal: call.signal,
    onPrinted: text => void call.emit('printed', text)
  });
  const files = outputFiles(request.output, request.to);
  const html = outcome.contents[files.length && files.findIndex(each => each.format === 'html')];
  const ipynb = writeNotebook(outcome.notebook);
  return { ...madeOf(outcome, call), paths: request.output, ipynb, html: html as string };
}
