import type { ProblemPlace } from '../body.js';
import type { InputProblem, NotebookTemplate, Slot, TemplateProblem } from '../types.js';

/** A problem in the words of a form, and `located` in those of the command. */
export type LocatedProblem = InputProblem & { located: TemplateProblem };

/** `reason` continues "NAME …". */
export function inputProblem(
  { template, path }: { template: NotebookTemplate; path: InputProblem['path'] },
  { name, label }: Pick<Slot, 'name' | 'label'>,
  reason: string,
  { line, cell, column }: ProblemPlace,
  severity: TemplateProblem['severity'] = 'error'
): LocatedProblem {
  const within = path.map(step => (typeof step === 'number' ? `[${step + 1}].` : step)).join('');
  return {
    path: [...path, name],
    message: `${label} ${reason}`,
    located: {
      severity,
      message: `${within}${name} ${reason}`,
      slot: name,
      fileName: template.fileName,
      line,
      cell,
      column
    }
  };
}
