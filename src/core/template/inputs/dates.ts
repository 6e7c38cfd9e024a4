/** Dates as people give them: `2024-03-01`, or relative to today, as in `start of last month`. */
import { DAY } from '../../day.js';

const MONTHS: Record<string, number> = { month: 1, quarter: 3, year: 12 };
const STEPS: Record<string, number> = { last: -1, previous: -1, this: 0, next: 1 };
const NAMED: Record<string, number> = { yesterday: -1, today: 0, tomorrow: 1 };

const UNIT = '(day|week|month|quarter|year)';
const EDGE = new RegExp(`^(start|end) of (?:the )?(?:(last|previous|this|next) )?${UNIT}$`);
const DISTANCE = new RegExp(`^(?:(\\d{1,4}) ${UNIT}s? ago|in (\\d{1,4}) ${UNIT}s?)$`);

/** Today by the clock of the person who fills the template, as `YYYY-MM-DD`. */
export function localToday(): string {
  const now = new Date();
  const parts = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  return parts.map(part => String(part).padStart(2, '0')).join('-');
}

function spelt(time: number): string | undefined {
  return /^(?!0000)\d{4}-\d\d-\d\d/.exec(new Date(time).toJSON() ?? '')?.[0];
}

export function isCalendarDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && spelt(Date.parse(text)) === text;
}

/** The first day of the period that is `steps` after the one of `date`. A week starts on Monday. */
function startOf(unit: string, date: Date, steps: number): number {
  if (unit === 'day' || unit === 'week') {
    const days = unit === 'day' ? steps : 7 * steps - ((date.getUTCDay() + 6) % 7);
    return date.getTime() + days * DAY;
  }
  const month = (Math.floor(date.getUTCMonth() / MONTHS[unit]) + steps) * MONTHS[unit];
  return new Date(date).setUTCMonth(month, 1);
}

/** A month before 31 March is the last day of February. */
function shifted(unit: string, date: Date, steps: number): number {
  if (unit === 'day' || unit === 'week') {
    return date.getTime() + steps * (unit === 'day' ? 1 : 7) * DAY;
  }
  const months = steps * MONTHS[unit];
  return Math.min(
    startOf('month', date, months) + (date.getUTCDate() - 1) * DAY,
    startOf('month', date, months + 1) - DAY
  );
}

/**
 * The day that a relative date means, as `YYYY-MM-DD`, or nothing if the text is not one.
 *
 * @example
 * relativeDate('end of last month', '2024-03-15'); // '2024-02-29'
 */
export function relativeDate(text: string, today = localToday()): string | undefined {
  const words = text.trim().toLowerCase().replace(/\s+/g, ' ');
  const date = new Date(today);
  const [edge, distance] = [EDGE.exec(words), DISTANCE.exec(words)];
  if (edge) {
    const [, side, which = 'this', unit] = edge;
    return spelt(
      side === 'start'
        ? startOf(unit, date, STEPS[which])
        : startOf(unit, date, STEPS[which] + 1) - DAY
    );
  }
  if (distance) {
    const [, back, backUnit, ahead, aheadUnit] = distance;
    return spelt(shifted(backUnit ?? aheadUnit, date, back ? -Number(back) : Number(ahead)));
  }
  return Object.hasOwn(NAMED, words) ? spelt(shifted('day', date, NAMED[words])) : undefined;
}
