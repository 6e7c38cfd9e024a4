import { newNotebook } from '../../notebook/convert.js';
import { TemplateError } from '../errors.js';
import { localToday } from '../inputs/dates.js';
import { fixDates } from '../inputs/fixed-dates.js';
import { NOTHING_INHERITED } from '../inputs/inheritance.js';
import { Budget } from '../limits.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../types.js';
import { Filler, type Shared } from './filler.js';
import { filledMetadata } from './titles.js';

export interface FillTemplateOptions {
  /** Lists the problems instead of throwing them, and leaves those slots as they are. */
  draft?: boolean;
  /** The day that relative dates count from, as `YYYY-MM-DD`. By default it is today. */
  today?: string;
}

/**
 * Makes a notebook from a template and inputs. It runs no code. Missing, invalid and unknown
 * inputs are all named in one `TemplateError`.
 *
 * @example
 * const { notebook } = fillTemplate(readTemplate('print(REGION)', 'a.py'), { REGION: "O'Hare" });
 * notebook.cells[0].source; // `print("O'Hare")`
 */
export function fillTemplate(
  template: NotebookTemplate,
  given: Inputs,
  { draft = false, today = localToday() }: FillTemplateOptions = {}
): FilledTemplate {
  const inputs = fixDates(template, given, today);
  const shared: Shared = { budget: new Budget(template.fileName), problems: new Map(), today };
  const cells = new Filler(shared, template, [], inputs, NOTHING_INHERITED).fill();
  const problems = [...shared.problems.values()];
  if (problems.length > 0 && !draft) {
    throw new TemplateError(problems.map(({ located }) => located));
  }
  return {
    notebook: newNotebook(cells, filledMetadata(template, inputs)),
    marks: cells.map(({ marks }) => marks),
    origins: cells.map(({ origin }) => origin),
    problems: problems.map(({ path, message }) => ({ path, message })),
    template,
    inputs
  };
}
