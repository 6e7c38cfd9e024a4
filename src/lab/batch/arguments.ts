import { flag, integer, object, text } from '../../core/json/described.js';
import type { Visibility } from '../../core/notebook/tags.js';
import { ACCEPT_ARGUMENT, type DoubtCode } from '../../core/run/doubts.js';
import type { Inputs } from '../../core/template/types.js';

export interface BatchArguments {
  template?: string;
  cwd?: string;
  values?: object;
  inputs?: Inputs;
  each?: string;
  rows?: string | object[];
  skipColumns?: string[];
  output?: string | string[];
  index?: string | boolean;
  code?: Visibility;
  jobs?: number;
  timeout?: number;
  force?: boolean;
  resume?: boolean;
  accept?: DoubtCode[];
  form?: boolean;
}

const either = (type: string[], description: string) => ({ type, description });

export const BATCH_ARGUMENTS = {
  type: 'object',
  properties: {
    template: text('A path in the workspace, or SOURCE:PATH.'),
    cwd: text("The kernels' folder, where other paths start. By default the file browser's."),
    values: object('The values that all rows share, by slot name.'),
    inputs: object('The same, as they are typed in a form.'),
    each: text('A slot, for one report for each of its values.'),
    rows: either(['string', 'array'], 'A file of rows, or a list of values by slot name.'),
    skipColumns: either(['array'], 'The columns of the rows that are not slots.'),
    output: either(
      ['string', 'array'],
      'A pattern such as reports/{REGION}.html, or several. With it and each or rows, nothing opens.'
    ),
    index: either(
      ['string', 'boolean'],
      'The index, or false. By default index.html beside the reports.'
    ),
    code: { ...text('What happens to code.'), enum: ['show', 'fold', 'omit'] },
    jobs: integer('How many rows run at once.'),
    timeout: integer('How many seconds one cell may take. By default there is no limit.'),
    force: flag('Whether files that exist are replaced.'),
    resume: flag('Whether to do only the rows that are missing or out of date.'),
    accept: ACCEPT_ARGUMENT,
    form: flag('Open the screen even so.')
  } satisfies Record<keyof BatchArguments, object>
};
