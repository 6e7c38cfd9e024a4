import path from 'node:path';
import { writeNotebook } from '../../../core/notebook/ipynb.js';
import { newCommand } from '../../command/definitions/new.js';
import { contentOf, makeNew, type NewFlags } from '../../command/new.js';
import { checkFlagsHeeded, productionOutputs } from '../../jobs/outputs.js';
import { openTemplate } from '../../command/template.js';
import { givenInputs } from '../../command/values.js';
import type { Call } from '../call.js';
import { flagsFrom } from '../keywords.js';
import { keepingWarnings, type Made } from '../made.js';
import { inputsFromPython, type EncodedValues } from '../python-values.js';

interface Params {
  template: string;
  values: EncodedValues;
  outputs: string[];
  options: Record<string, unknown>;
}

export default async function makeOne(params: Params, call: Call): Promise<Made> {
  const flags = {
    ...flagsFrom<NewFlags>(params.options, newCommand().options),
    output: params.outputs
  };
  const outputs = flags.output.length ? productionOutputs(flags) : [];
  if (!outputs.length) {
    checkFlagsHeeded(flags, ['html']);
  }
  const template = await openTemplate(params.template);
  const inputs = {
    ...inputsFromPython(template, params.values),
    ...(await givenInputs(template, flags))
  };
  const { warn, warnings } = keepingWarnings(call);
  const order = { template, inputs, outputs, flags, signal: call.signal, warn, say: warn };
  const { notebook, contents } = await makeNew(order);
  const html = outputs.length
    ? contents[outputs.findIndex(({ format }) => format === 'html')]
    : await contentOf(notebook, { path: path.basename(template.fileName), format: 'html' }, order);
  return { paths: flags.output, ipynb: writeNotebook(notebook), html: html as string, warnings };
}
