/** Finds the rows among the data that add up other rows, by their labels and their numbers. */
import { totalled } from '../types/cells.js';
import type { Layout } from './layout.js';
import { type DecimalMark, numberOf } from '../types/numbers.js';
import { type RowBlock, valueOf } from './row-block.js';
import { addsUp, type Terms } from './totals.js';

/** Only the first columns are looked at, and a total reaches back over so many subtotals. */
const MOST = { numbers: 12, labels: 6, groups: 60, known: 200 };
/** The odds against chance at which sums with no label are asked about, and are beyond doubt. */
const ODDS = { likely: 1e3, sure: 1e5 };

export interface Subtotal {
  line: number;
  /** The row's labels. */
  text: string;
  /** Whether its numbers prove it, and not only its label. */
  isSure: boolean;
}

/** One column, as read with one decimal mark. */
interface Series {
  column: number;
  mark: DecimalMark;
}

function seriesOf({ typed, sample }: Layout): Series[] {
  return typed.slice(0, MOST.numbers).flatMap(column => {
    const cells = sample.map(row => valueOf(row, column));
    const marks: DecimalMark[] = cells.some(cell => /[.,]/.test(cell)) ? ['.', ','] : ['.'];
    const fits = marks.map(
      mark => cells.filter(cell => !Number.isNaN(numberOf(cell, mark))).length
    );
    const most = Math.max(1, ...fits);
    return marks.filter((_, i) => fits[i] === most).map(mark => ({ column, mark }));
  });
}

/** The odds against a chance match: the total's digits without the zeros that round it. */
function oddsOf(total: number, { sum, size, terms }: Terms): number {
  const digits = Number(total.toExponential().replace(/e.*|\D/g, ''));
  // A sum of both signs keeps coming back, so each row was another chance.
  return Math.abs(sum) < 0.999 * size ? digits / terms : digits;
}

const wordsOf = (labels: string[]): string[] => labels.join(' ').split(' ').filter(Boolean);

/** Goes down the rows, and adds up those that it takes for data. */
class Walk {
  readonly found: (Subtotal & { odds?: number; isMarked: boolean })[] = [];
  private readonly running: Terms[];
  /** The running sums at the top, and at each subtotal since. */
  private readonly starts: Terms[][];
  private previous: string[] = [];
  /** The first different labels of the data. */
  private readonly known = new Set<string>();
  /** The rows since the last subtotal that lacked a label, and were no sums. */
  private misses = 0;
  private readonly totals = new Set<string>();

  constructor(
    private readonly series: Series[],
    private readonly takesUnlabelled: boolean
  ) {
    this.running = series.map(() => ({ terms: 0, sum: 0, size: 0 }));
    this.starts = [this.running.map(terms => ({ ...terms }))];
  }

  /** `subject` is what a label of the row says it is the total of. */
  add(line: number, numbers: number[], labels: string[], subject?: string): void {
    const { previous, starts } = this;
    const isStated = subject
      ? previous.includes(subject) && !previous.some(label => totalled(label) !== undefined)
      : subject === '' && /^(grand |sub[- ]?)?totals?:?$/i.test(labels.find(Boolean)!);
    const isLabelled = isStated || subject === '';
    // `Total Recall` says no more than a label that is lacking.
    const isMarked = !!subject || labels.some((label, i) => !label && previous[i]);
    const odds =
      isLabelled || this.takesUnlabelled
        ? this.match(numbers, isLabelled || isMarked ? starts : starts.slice(-1), isStated ? 1 : 2)
        : 0;
    if (!odds && !(isStated && numbers.some(Boolean))) {
      this.previous = labels;
      this.misses += +isMarked;
      labels.forEach(label => this.known.size < MOST.known && this.known.add(label));
      numbers.forEach((number, i) => {
        if (number) {
          this.running[i].terms++;
          this.running[i].sum += number;
          this.running[i].size += Math.abs(number);
        }
      });
      return;
    }
    // Subtotals have a word in common, in whatever language, that the data lack.
    const earlier = wordsOf([this.found.at(-1)?.text ?? '']);
    const shared = wordsOf(labels).filter(word => earlier.includes(word));
    const isAlike = shared.some(word => !wordsOf([...this.known]).includes(word));
    const weight = isMarked ? 30 / (1 + this.misses) ** 2 : isAlike ? 30 : 1;
    // Rows that come again and again prove no more than they did the first time.
    const isRepeat = this.totals.size === this.totals.add(numbers.join()).size;
    this.misses = 0;
    this.found.push({
      line,
      text: labels.filter(Boolean).join(' '),
      isSure: odds > 0,
      isMarked,
      odds: isLabelled ? undefined : isRepeat ? 1 : odds * weight
    });
    starts.push(this.running.map(terms => ({ ...terms })));
    starts.splice(1, starts.length - MOST.groups);
  }

  /** The odds against chance, if half of a row's numbers are the sums since one of `starts`. */
  private match(numbers: number[], starts: Terms[][], fewestTerms: number): number {
    for (const [tried, start] of starts.toReversed().entries()) {
      let odds = 0;
      const held: number[] = [];
      numbers.forEach((total, i) => {
        const [now, then] = [this.running[i], start[i]];
        const sum = now.sum - then.sum;
        if (total && Math.abs(sum - total) < Math.abs(total) / 1000) {
          const terms = { terms: now.terms - then.terms, sum, size: now.size - then.size };
          const decimals = String(total).split('.')[1]?.length ?? 0;
          // Subtracting running sums loses digits in proportion to the whole column.
          if (terms.terms >= fewestTerms && addsUp(total, decimals, { ...terms, size: now.size })) {
            held.push(this.series[i].column);
            odds = Math.max(odds, oddsOf(total, terms));
          }
        }
      });
      const columns = () => new Set(this.series.filter((_, i) => numbers[i]).map(s => s.column));
      if (odds && 2 * new Set(held).size >= columns().size) {
        return odds / (1 + tried);
      }
    }
    return 0;
  }
}

export async function subtotalsOf(
  layout: Layout,
  blocks: AsyncIterable<{ block: RowBlock }> | { block: RowBlock }[]
): Promise<Subtotal[]> {
  const series = layout.names.length > 1 ? seriesOf(layout) : [];
  const labelColumns = [...layout.names.keys()]
    .filter(i => i === 0 || !layout.typed.includes(i))
    .slice(0, MOST.labels);
  // A sum that is only chance would spoil the sums below it, so one walk goes by labels alone.
  const [labelled, any] = [new Walk(series, false), new Walk(series, true)];
  for await (const { block } of series.length ? blocks : []) {
    const values = series.map(({ column, mark }) =>
      block.numbers(column, mark, cell => numberOf(cell, mark))
    );
    const columns = labelColumns.map(column => {
      const { texts, indices } = block.distinct(column);
      return { texts: texts.map(text => text.trim()), subjects: texts.map(totalled), indices };
    });
    for (let row = 0; row < block.size; row++) {
      const numbers = values.map(column => column[row]);
      const labels = columns.map(({ texts, indices }) => texts[indices[row]]);
      const named = columns.find(({ subjects, indices }) => subjects[indices[row]] !== undefined);
      const subject = named?.subjects[named.indices[row]];
      labelled.add(block.lineAt(row), numbers, labels, subject);
      any.add(block.lineAt(row), numbers, labels, subject);
    }
  }
  const sums = any.found.filter(({ odds }) => odds);
  const odds = sums.reduce((product, sum) => product * sum.odds!, 1);
  return odds >= ODDS.likely && (sums.length > 1 || sums[0].isMarked)
    ? any.found.map(row => ({ ...row, isSure: row.odds ? odds >= ODDS.sure : row.isSure }))
    : labelled.found;
}
