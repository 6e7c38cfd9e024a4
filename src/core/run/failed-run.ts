/** The notebook of a run that a cell ended, which is kept for debugging. */
import { messageOf, type SlotbookError } from '../errors.js';
import { writeNotebook } from '../notebook/ipynb.js';
import type { Notebook } from '../notebook/types.js';
import type { Outcome, RunHost, RunRequest } from './request.js';

/** `r.html` gives `r.failed.ipynb`, and on a later attempt `r.failed-2.ipynb`. */
export function failedName(output: string, attempt = 1): string {
  const stem = output === '-' ? 'stdout' : output.replace(/\.(?:ipynb|py|html?|pdf)$/i, '');
  return `${stem}.failed${attempt > 1 ? `-${attempt}` : ''}.ipynb`;
}

/** Gives its path. Someone may have been debugging in an earlier one, so only `force` replaces that. */
export async function keepFailedRun(
  notebook: Notebook,
  { outputs, force = false }: RunRequest,
  { files }: RunHost,
  warn: (message: string) => void
): Promise<string | undefined> {
  try {
    let path = failedName(outputs[0].path);
    for (let attempt = 2; !force && (await files.stat(path)); attempt++) {
      path = failedName(outputs[0].path, attempt);
    }
    await files.write(path, writeNotebook(notebook), { force });
    return path;
  } catch (error) {
    warn(`The partly run notebook is lost. ${messageOf(error)}`);
    return undefined;
  }
}

/** A sentence that says where the partly run notebook is, if there is one. */
export function whereItFailed({ failedNotebook }: Pick<Outcome, 'failedNotebook'>): string[] {
  return failedNotebook ? [`The partly run notebook is ${failedNotebook}.`] : [];
}

/** The error of a failed run, which then says that too. */
export function errorOf(outcome: Pick<Outcome, 'error' | 'failedNotebook'>): SlotbookError {
  return outcome.error!.reword(text => [text, ...whereItFailed(outcome)].join('\n\n'));
}
