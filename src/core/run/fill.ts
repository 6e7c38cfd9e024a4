/** From a template and inputs to the notebook that runs. */
import { only } from '../errors.js';
import type { Notebook } from '../notebook/types.js';
import { addRecord } from '../revision/record.js';
import {
  fillTemplate,
  settleInputs,
  TemplateError,
  type ColumnLookup,
  type FilledTemplate,
  type Inputs,
  type NotebookTemplate,
  type ValueProblem
} from '../template/index.js';
import type { RunHost } from './host.js';
import type { RunRequest } from './request.js';

/** Fills with values as their data files hold them. One error names all that are wrong. */
export async function fillChecked(
  template: NotebookTemplate,
  given: Inputs,
  lookup: ColumnLookup,
  warn: (problem: ValueProblem) => void
): Promise<FilledTemplate> {
  const { inputs, problems } = await settleInputs(template, given, lookup);
  problems.filter(({ severity }) => severity === 'warning').forEach(warn);
  const errors = problems.flatMap(each => (each.severity === 'error' ? each.located : []));
  try {
    const filled = fillTemplate(template, inputs);
    if (!errors.length) {
      return filled;
    }
  } catch (error) {
    errors.push(...only(TemplateError, error).problems);
  }
  throw new TemplateError(errors);
}

/** The record lets Edit Values reopen a notebook, a failed run's too. A report leaves it out. */
export function notebookOf({ source, outputs }: RunRequest, host: RunHost): Notebook {
  if (!('template' in source)) {
    return source;
  }
  const { path } = outputs.find(({ format }) => format === 'ipynb') ?? outputs[0];
  return addRecord(source, undefined, host.sourceFor(source.template.fileName, path));
}
