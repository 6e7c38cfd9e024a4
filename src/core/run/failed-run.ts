/** What a person is told of a run that failed. */
import type { SlotbookError } from '../errors.js';
import type { Outcome } from './request.js';

/** `r.html` gives `r.failed.ipynb`. */
export const failedName = (output: string): string =>
  `${output.replace(/\.(?:ipynb|py|html?|pdf)$/i, '')}.failed.ipynb`;

export function whereTheEarlierIs({ earlier }: Pick<Outcome, 'earlier'>): string[] {
  return earlier?.length ? [`What it was to replace is now ${earlier.join(' and ')}.`] : [];
}

type Failure = Pick<Outcome, 'error' | 'failedNotebook' | 'earlier'>;

/** Sentences that say where the partly run notebook is, and the report of an earlier run. */
export function whereItFailed(outcome: Failure): string[] {
  const { failedNotebook } = outcome;
  return [
    ...(failedNotebook ? [`The partly run notebook is ${failedNotebook}.`] : []),
    ...whereTheEarlierIs(outcome)
  ];
}

/** The error of a failed run, which then says that too. */
export function errorOf(outcome: Failure): SlotbookError {
  return outcome.error!.reword(text => [text, ...whereItFailed(outcome)].join('\n\n'));
}
