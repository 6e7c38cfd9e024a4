/** Reference lines as a person types them: `Late=15, Median=p50, mean`. */
import { SlotbookError } from '../../errors.js';
import { exactText } from '../chart/labels.js';
import type { Translator } from '../chart/translator.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { MAX_LINES, type ReferenceLine, STATISTIC } from '../counts/look.js';
import type { CountSource } from '../counts/source.js';
import { fullRange } from './edges.js';
import { type Measured, measureByCounts } from './percentiles.js';
import type { ViewState } from './state.js';
import { parseValue } from './typed-edges.js';

/** A line at a value, or one whose value is yet to be found. */
export type AskedLine = { label: string } & ({ value: number } | { at: string });

/** Reads `15`, `p50`, `mean` or `LABEL=` before one of those. */
export function parseLine(column: ColumnInfo, typed: string, trans: Translator): AskedLine {
  const equals = typed.lastIndexOf('=');
  const place = typed.slice(equals + 1).trim();
  const label = typed.slice(0, Math.max(0, equals)).trim();
  const at = place === 'median' ? 'p50' : place;
  if (STATISTIC.test(at)) {
    return { label: label || place, at };
  }
  const value = parseValue(column, place.replace('−', '-'));
  if (value === undefined) {
    throw new SlotbookError(
      trans.__('“%1” is not a value of %2, mean, or a percentile such as p50.', place, column.name)
    );
  }
  return { label, value: Number(value) };
}

export function parseLines(column: ColumnInfo, typed: string, trans: Translator): AskedLine[] {
  // A label that holds a comma is in double quotes.
  const parts = (typed.match(/(?:"[^"]*"|[^,;])+/g) ?? []).filter(part => part.trim());
  if (parts.length > MAX_LINES) {
    throw new SlotbookError(trans.__('A column takes at most %1 marks.', MAX_LINES));
  }
  return parts.map(part => parseLine(column, part.replace(/^\s*"([^"]*)"/, '$1'), trans));
}

/** A line's value as one of its column's. */
export function valueOfLine(column: ColumnInfo, value: number): Value {
  return isWide(column) ? BigInt(Math.round(value)) : value;
}

export function formatLines(column: ColumnInfo, lines: readonly ReferenceLine[]): string {
  const parts = lines.map(({ label, at, value }) => {
    const place = at ?? exactText(column, valueOfLine(column, value));
    const name = /[,;]/.test(label) ? `"${label}"` : label;
    return label && label !== place ? `${name}=${place}` : place;
  });
  return parts.join(', ');
}

/** The line of what was measured, or none where there are no rows. */
export function measuredLine(
  line: Pick<ReferenceLine, 'column' | 'label' | 'at' | 'split'>,
  { values: [value, ...parts], estimate }: Measured
): ReferenceLine[] {
  // The last two parts are the rows of no listed category.
  const groups = line.split === undefined ? undefined : parts.slice(0, -2);
  return value === null ? [] : [{ ...line, value, groups, estimate: estimate || undefined }];
}

/** Finds the values of a column's lines, on the source's present level. */
export async function placeLines(
  source: CountSource,
  state: ViewState,
  column: number,
  asked: readonly AskedLine[]
): Promise<ReferenceLine[]> {
  const { columns, shown, weights, rows, look } = source.subject;
  const first = shown.find(axis => axis.column === column)?.edges;
  const range = fullRange({ column: columns[column], first });
  const axes = [{ column, edges: [range.from, range.to] }];
  const split = source.snap({ axes, split: state.split }) ? state.split : undefined;
  const known = [...(look?.lines ?? []), ...(state.lines ?? [])].filter(
    line => line.column === column && line.split === split && !line.estimate
  );
  const lines: ReferenceLine[] = [];
  for (const line of asked) {
    const same = 'at' in line && known.find(({ at }) => at === line.at);
    if (same) {
      lines.push({ ...same, label: line.label });
    } else if ('value' in line) {
      lines.push({ ...line, column });
    } else {
      const weighted = weights !== undefined || rows === undefined;
      const found = await measureByCounts(
        columns[column],
        range,
        line.at,
        weighted,
        async edges => {
          const [answer] = await source.count([{ axes: [{ column, edges }], split }]);
          return { edges: answer!.query.axes[0].edges, counts: answer!.counts };
        }
      );
      // With only the bins shown, the rows outside them are left out of the ranks.
      const estimate = found.estimate || !columns[column].stats;
      lines.push(...measuredLine({ ...line, column, split }, { ...found, estimate }));
    }
  }
  return lines;
}
