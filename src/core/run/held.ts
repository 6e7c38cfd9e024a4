/** What a person or a program is told of a report that was held. */
import { listing, SlotbookError, type OptionSpeller } from '../errors.js';
import { codesOf, describeDoubt, doubtText, type Doubt } from './doubts.js';
import { whereItFailed, whereTheEarlierIs } from './failed-run.js';
import type { Outcome } from './request.js';

/** The option that releases a report, as in `--accept blank --accept feed`. */
export const acceptance = (doubts: readonly Doubt[], spell: OptionSpeller): string =>
  spell('accept', codesOf(doubts));

export function whereItIsHeld({ held }: Pick<Outcome, 'held'>): string[] {
  return held?.length ? [`It is in ${held.join(' and ')}.`] : [];
}

export class HeldError extends SlotbookError {
  override name = 'HeldError';
  readonly doubts: Doubt[];
  /** The held file, unless the caller wanted no file. */
  readonly path?: string;

  constructor(
    outcome: Pick<Outcome, 'doubts' | 'held' | 'earlier' | 'failedNotebook'>,
    subject = 'The report'
  ) {
    const { doubts } = outcome;
    super(spell =>
      [
        listing(`${subject} is held.`, doubts.map(doubtText)),
        ...whereItIsHeld(outcome),
        ...whereTheEarlierIs(outcome),
        ...(outcome.failedNotebook
          ? whereItFailed(outcome)
          : [`If it is right as it is, add ${acceptance(doubts, spell)}.`])
      ].join('\n')
    );
    this.doubts = doubts.map(describeDoubt);
    this.path = outcome.held?.[0];
  }
}
