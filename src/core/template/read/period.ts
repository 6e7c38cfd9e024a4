import { didYouMean } from '../../text/suggestion.js';
import { isSecretName } from '../secret-names.js';
import type { Slot } from '../types.js';
import { headerError, type TemplateContent } from './file.js';

const NOT_PERIODS = ['list', 'template', 'markdown', 'code', 'boolean'];

/** The slot that the header's `period` names. A slip there must not turn the checks off unseen. */
export function readPeriod(source: TemplateContent, slots: readonly Slot[]): string | undefined {
  const { period } = source.header;
  if (period === undefined) {
    return undefined;
  }
  const slot = slots.find(({ name }) => name === period);
  const fault = !slot
    ? `which is not a slot.${didYouMean(
        period,
        slots.map(({ name }) => name)
      )}`
    : NOT_PERIODS.includes(slot.type)
      ? `but a ${slot.type} slot cannot name a period.`
      : isSecretName(period) && 'which is named like a secret, and reports show their period.';
  if (fault) {
    const message = `In the header, period is ${period}, ${fault}`;
    throw headerError(source, [{ path: ['period'], message }]);
  }
  return period;
}
