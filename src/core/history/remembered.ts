/** What the memory has of one period, arranged for finding a table or a report among thousands. */
import { sortedJson } from '../json/values.js';
import { seriesOf, stemOf, type Period } from './period.js';
import { isTable, type Entry, type ReportEntry, type TableEntry } from './record.js';

/** The paths and dates of a table or a report, by slot. */
export type Moving = ReportEntry['moving'];

const textsOf = (moving: Moving): string[] =>
  Object.keys(moving)
    .sort()
    .map(slot => moving[slot]);

export const nameOf = (moving: Moving): string => textsOf(moving).map(stemOf).join('\n');

/** The tables of one slot, or the reports with the same values. Only their names tell them apart. */
export class Namesakes<T> {
  private readonly byName = new Map<string, { moving: Moving; item: T }>();
  private bySeries?: Map<string, T | undefined>;

  constructor(private readonly owner: Remembered) {}

  get size(): number {
    return this.byName.size;
  }

  get all(): T[] {
    return Array.from(this.byName.values(), ({ item }) => item);
  }

  get only(): T | undefined {
    return this.size === 1 ? this.all[0] : undefined;
  }

  named(name: string): T | undefined {
    return this.byName.get(name)?.item;
  }

  /** The one of a series, unless there are several. */
  ofSeries(series: string[]): T | undefined {
    if (!this.bySeries) {
      this.bySeries = new Map();
      for (const { moving, item } of this.byName.values()) {
        const key = this.owner.seriesOf(moving).join('\n');
        this.bySeries.set(key, this.bySeries.has(key) ? undefined : item);
      }
    }
    return this.bySeries.get(series.join('\n'));
  }

  set(moving: Moving, item: T): void {
    this.byName.set(nameOf(moving), { moving, item });
    this.bySeries = undefined;
  }
}

export class Remembered {
  /** The slots that are among any report's `values`. */
  readonly slots = new Set<string>();
  private readonly tables = new Map<string, Namesakes<TableEntry>>();
  private readonly reports = new Map<string, Namesakes<ReportEntry>>();
  private readonly series = new Map<string, string>();

  constructor(
    readonly period: Period,
    readonly made: string
  ) {}

  tablesOf(slot: string): Namesakes<TableEntry> {
    return this.among(this.tables, slot);
  }

  reportsWith(values: ReportEntry['values']): Namesakes<ReportEntry> {
    return this.among(this.reports, sortedJson(values));
  }

  get allReports(): ReportEntry[] {
    return [...this.reports.values()].flatMap(({ all }) => all);
  }

  /** Paths and dates without what is this period's own in them. */
  seriesOf(moving: Moving): string[] {
    const { series, period } = this;
    return textsOf(moving).map(
      text => series.get(text) ?? series.set(text, seriesOf(text, period)).get(text)!
    );
  }

  /** Takes the place of the entry for the same table or report. */
  add(entry: Entry): void {
    if (isTable(entry)) {
      this.tablesOf(entry.slot).set({ file: entry.file }, entry);
    } else {
      this.reportsWith(entry.values).set(entry.moving, entry);
      Object.keys(entry.values).forEach(slot => this.slots.add(slot));
    }
  }

  private among<T>(groups: Map<string, Namesakes<T>>, key: string): Namesakes<T> {
    return groups.get(key) ?? groups.set(key, new Namesakes(this)).get(key)!;
  }
}

export const inOrder = (a: Remembered, b: Remembered): number =>
  a.period.rank - b.period.rank || a.made.localeCompare(b.made);
