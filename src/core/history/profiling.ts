/** Profiles a table in one pass over its chunks. */
import { DAY } from '../day.js';
import { Bins } from '../histogram/grid/bins.js';
import { NAT, TICKS_PER_SECOND } from '../histogram/grid/column.js';
import { Edges } from '../histogram/grid/edges.js';
import { Grid } from '../histogram/grid/grid.js';
import { Histogram } from '../histogram/grid/histogram.js';
import { changedError } from '../table/errors.js';
import { mostFrequent } from '../table/explorable.js';
import { HELD_BYTES, openTable } from '../table/reader.js';
import type { ByteSource, TableColumn, TableOptions } from '../table/table.js';
import { isSecretName } from '../template/secret-names.js';
import {
  dayOf,
  isoOfDay,
  SCALE,
  SIZES,
  type ColumnProfile,
  type DateRange,
  type TableProfile
} from './profile.js';
import { RowHashes } from './row-hashes.js';

type Kind<K> = Extract<TableColumn, { kind: K }>;

/** A column with more values than this holds names or remarks, and none of them is kept. */
const MOST_LABELS = 1000;
const MOST_COMMON = 50;
/** A rarer value could point to one row. */
const FEWEST_COMMON = 5;
/** This share of the rows at each end of a range of dates may be slips and placeholders. */
const OUTLIERS = 0.005;
const MOST_DAYS = 366;
const [FIRST_DAY, LAST_DAY] = ['0001-01-01', '9999-12-31'].map(dayOf);

const GRID = Grid.from([new Bins(Edges.from([...SIZES, Number.MAX_VALUE]))]);

/** Two histograms of sizes are quicker to count than one whose edges crowd around zero. */
class NumberCounts {
  private readonly positive = new Histogram(GRID);
  private readonly negative = new Histogram(GRID);

  get missing(): number {
    return this.positive.missing;
  }

  add(values: Float64Array): void {
    const { outside } = this.positive;
    if (this.positive.add([values]).outside > outside) {
      const negated = new Float64Array(values.length);
      for (let row = 0; row < values.length; row++) {
        negated[row] = -values[row];
      }
      this.negative.add([negated]);
    }
  }

  get bins(): [number, number][] {
    const { positive, negative } = this;
    const counts = [
      ...negative.counts.toReversed(),
      positive.outside - negative.total,
      ...positive.counts
    ];
    return counts.flatMap((count, i) => (count ? [[SCALE[i], count] as [number, number]] : []));
  }
}

/** The rows of each day. */
class DayCounts {
  private readonly counts = new Map<number, { rows: number }>();

  constructor(private readonly column: string) {}

  /** Takes milliseconds since 1970, which are NaN where missing, and gives how many are. */
  add(times: Float64Array): number {
    let [latest, count] = [NaN, { rows: 0 }];
    let missing = 0;
    for (let row = 0; row < times.length; row++) {
      const day = Math.floor(times[row] / DAY);
      if (day >= FIRST_DAY && day <= LAST_DAY) {
        if (day !== latest) {
          latest = day;
          // As a small integer it is a quicker key.
          count = this.counts.get(day | 0) ?? this.counts.set(day | 0, { rows: 0 }).get(day)!;
        }
        count.rows++;
      } else if (Number.isNaN(day)) {
        missing++;
      }
    }
    return missing;
  }

  get range(): DateRange | undefined {
    const { column, counts } = this;
    const days = [...counts.keys()].sort((a, b) => a - b);
    const total = days.reduce((sum, day) => sum + counts.get(day)!.rows, 0);
    const [first, last] = [days, days.toReversed()].map(inOrder => {
      let passed = 0;
      return inOrder.find(day => (passed += counts.get(day)!.rows) > OUTLIERS * total);
    });
    if (first === undefined || last === undefined) {
      return undefined;
    }
    const length = Math.min(MOST_DAYS, last - first + 1);
    const recent = Array.from({ length }, (_, i) => counts.get(last - length + 1 + i)?.rows ?? 0);
    return { column, first: isoOfDay(first), last: isoOfDay(last), counts: recent };
  }
}

/** Milliseconds since 1970, which are the same for a moment whatever its file's unit. */
function timesOf({ values, unit }: Kind<'datetime'>): Float64Array {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const toMicroseconds = 1e6 / Number(TICKS_PER_SECOND[unit]);
  const missing = Number(NAT);
  const times = new Float64Array(values.length);
  for (let row = 0; row < times.length; row++) {
    const ticks = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
    times[row] = ticks === missing ? NaN : Math.round(ticks * toMicroseconds) / 1000;
  }
  return times;
}

/** What is gathered of one column. */
class Tally {
  readonly days: DayCounts;
  private gaps = 0;
  private whole = true;
  private readonly numbers = new NumberCounts();
  private labels?: Map<string, number> = new Map();

  constructor(private readonly empty: TableColumn) {
    this.days = new DayCounts(empty.name);
  }

  add(chunk: TableColumn, hashes: RowHashes): void {
    if (chunk.kind === 'category') {
      hashes.addLabels(chunk);
      this.addLabels(chunk);
    } else if (chunk.kind === 'datetime') {
      const times = timesOf(chunk);
      hashes.addNumbers(times);
      this.gaps += this.days.add(times);
    } else if (chunk.kind === 'integer') {
      hashes.addIntegers(chunk);
      const numbers = Float64Array.from(chunk.valid, (isValid, row) =>
        isValid ? Number(chunk.values[row]) : NaN
      );
      this.numbers.add(numbers);
    } else {
      hashes.addNumbers(chunk.values);
      this.numbers.add(chunk.values);
      // pandas writes the whole numbers of a column with gaps as 3.0.
      this.whole &&= !!chunk.whole || !chunk.values.some(value => value % 1);
    }
  }

  profile(rows: number): ColumnProfile {
    const { empty, numbers, whole } = this;
    const [{ name }, gaps] = [empty, this.gaps + numbers.missing];
    if (gaps === rows) {
      return { name, type: 'empty', gaps };
    }
    if (empty.kind === 'category') {
      return { name, type: empty.boolean ? 'boolean' : 'text', gaps, common: this.common() };
    }
    if (empty.kind === 'datetime') {
      return { name, type: 'date', gaps };
    }
    return { name, type: 'number', gaps, whole, bins: numbers.bins };
  }

  private addLabels({ values, labels }: Kind<'category'>): void {
    const counts = new Int32Array(labels.length + 1);
    for (let row = 0; row < values.length; row++) {
      counts[values[row] + 1]++;
    }
    this.gaps += counts[0];
    const known = this.labels;
    if (known) {
      labels.forEach((label, code) => known.set(label, (known.get(label) ?? 0) + counts[code + 1]));
      this.labels = known.size > MOST_LABELS ? undefined : known;
    }
  }

  private common(): ColumnProfile['common'] {
    if (!this.labels || isSecretName(this.empty.name)) {
      return undefined;
    }
    const [labels, counts] = [[...this.labels.keys()], [...this.labels.values()]];
    const ranked = mostFrequent(labels, counts).map((i): [string, number] => [
      labels[i],
      counts[i]
    ]);
    const values = ranked.slice(0, MOST_COMMON).filter(([, count]) => count >= FEWEST_COMMON);
    return { values, others: ranked[values.length]?.[1] ?? 0 };
  }
}

/** Many feeds have their date in three columns. This gives their places, if there are such. */
function dateParts(columns: TableColumn[]): number[] | undefined {
  const places = ['year', 'month', 'day'].map(part =>
    columns.findIndex(({ name, kind }) => kind === 'number' && name.toLowerCase() === part)
  );
  return places.includes(-1) ? undefined : places;
}

function timesOfParts([years, months, days]: Float64Array[]): Float64Array {
  const times = new Float64Array(years.length);
  let [latest, time] = [NaN, NaN];
  for (let row = 0; row < times.length; row++) {
    const month = 12 * years[row] + months[row];
    if (month !== latest) {
      latest = month;
      time = Date.UTC(years[row], months[row] - 1, 0);
    }
    times[row] = time + days[row] * DAY;
  }
  return times;
}

export async function profileTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TableProfile> {
  const table = await openTable(source, { heldBytes: HELD_BYTES, ...options });
  const { rowCount: rows, columns } = table;
  const tallies = columns.map(column => new Tally(column));
  const byName = [...columns.keys()].sort((a, b) => (columns[a].name < columns[b].name ? -1 : 1));
  const parts = dateParts(columns);
  const joined = new DayCounts(parts?.map(i => columns[i].name).join(', ') ?? '');
  const hashes = new RowHashes(rows);
  let read = 0;
  for await (const chunk of columns.length ? table.chunks() : []) {
    read += chunk[0].values.length;
    hashes.advance(chunk[0].values.length);
    byName.forEach(i => tallies[i].add(chunk[i], hashes));
    if (parts) {
      joined.add(timesOfParts(parts.map(i => chunk[i].values as Float64Array)));
    }
  }
  if (columns.length && read !== rows) {
    throw changedError(source.name);
  }
  return {
    rows,
    repeated: hashes.repeated,
    digest: hashes.digest,
    columns: tallies.map(tally => tally.profile(rows)),
    dates: [joined, ...tallies.map(({ days }) => days)].flatMap(({ range }) => range ?? [])
  };
}
