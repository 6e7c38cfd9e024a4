/** Holds a period's file to the earlier periods'. docs/periods.md states each rule. */
import { categories, changedColumns, gaps, units } from './columns.js';
import { rowsText, type Comparison, type Delivery, type Finding } from './comparison.js';
import { coversPeriod, missingDays, staleDates } from './dates.js';
import { repeatedRows, rowCount } from './rows.js';

export type { Delivery, Finding };

/** What a file is to its template. */
export interface Role {
  /** Another of the template's tables has new rows, so this one may be a list to look things up in. */
  hasFreshSibling: boolean;
  /** It holds many periods, from which the template picks one. */
  hasPeriods: boolean;
}

/** Whether a file that has an earlier period's rows is meant to stay as it is. */
function isStanding(comparison: Comparison, { hasFreshSibling, hasPeriods }: Role): boolean {
  const { now, earlier, last } = comparison;
  if (hasPeriods || coversPeriod(now)) {
    return true;
  }
  const stayed = earlier
    .slice(1)
    .map(({ profile }, i) => profile.digest === earlier[i].profile.digest);
  return hasFreshSibling
    ? stayed.includes(true) || (!stayed.length && !staleDates(comparison).length)
    : now.file === last.file && stayed.length > 0 && !stayed.includes(false);
}

export function compareFeed(
  now: Delivery,
  earlier: Delivery[],
  role: Role
): { doubts: Finding[]; warnings: Finding[] } {
  const comparison = { now, earlier, last: earlier.at(-1)! };
  const { rows, digest } = now.profile;
  const twin = earlier.findLast(({ profile }) => profile.digest === digest);
  if (!rows) {
    return { doubts: rowCount(comparison), warnings: [] };
  }
  if (twin) {
    const message = `has the same ${rowsText(rows)} as ${twin.period.label}, and none of its own.`;
    return { doubts: isStanding(comparison, role) ? [] : [{ message }], warnings: [] };
  }
  const stale = role.hasPeriods ? [] : staleDates(comparison);
  const rules = [changedColumns, rowCount, repeatedRows, gaps, units];
  const doubts = [
    ...(stale.length ? stale : missingDays(comparison)),
    ...rules.flatMap(rule => rule(comparison))
  ];
  return { doubts, warnings: categories(comparison) };
}
