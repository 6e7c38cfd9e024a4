/** Which of an earlier period's files and reports is the one that a file or a report follows. */
import { baseName } from '../run/files.js';
import type { ReportEntry, TableEntry } from './record.js';
import { nameOf, type Remembered } from './remembered.js';
import type { DataFile, Subject } from './subject.js';

/** A slot's only file follows the only one that it had, whatever the two are called. */
export function earlierTable(
  { slot, file }: DataFile,
  now: Remembered,
  then: Remembered,
  isOnly: boolean
): TableEntry | undefined {
  const tables = then.tablesOf(slot);
  return (
    tables.named(nameOf({ file })) ??
    tables.ofSeries(now.seriesOf({ file })) ??
    (isOnly ? tables.only : undefined)
  );
}

/** `east-2013-01.csv` and `west-2013-02.csv` are named by a rule, and are of different things. */
const areRivals = (ours: string[], theirs: string[]): boolean =>
  ours.some(
    (path, i) =>
      path.includes('*') && theirs[i]?.includes('*') && baseName(path) !== baseName(theirs[i])
  );

/**
 * A report follows one with the same values and files of the same series. Where files are named by
 * no rule, it follows one with the same values only while no period shows that there are several.
 * `earlier` is oldest first, and so is the result.
 */
export function earlierReports(
  { values, moving, defaults }: Subject,
  now: Remembered,
  earlier: Remembered[],
  isOnlyInRun: boolean
): { then: Remembered; report: ReportEntry }[] {
  const [name, series, made] = [nameOf(moving), now.seriesOf(moving), now.reportsWith(values)];
  let isOnly = isOnlyInRun && made.size === (made.named(name) ? 1 : 0);
  const found = earlier.toReversed().flatMap(then => {
    // A slot that the template has gained since changes nothing while it has its default.
    const known = Object.entries(values).filter(
      ([slot]) => then.slots.has(slot) || !defaults.includes(slot)
    );
    const reports = then.reportsWith(Object.fromEntries(known));
    const { only, size } = reports;
    isOnly &&= size < 2;
    const isOwn = isOnly && only && !areRivals(series, then.seriesOf(only.moving));
    const report = isOwn ? only : (reports.named(name) ?? reports.ofSeries(series));
    return report ? [{ then, report }] : [];
  });
  return found.reverse();
}
