/** The edges of `--bins round`, `--width`, `--range` and `--log`, by the rules of the view. */
import { messageOf, UsageError } from '../../../core/errors.js';
import { PERIODS, type Period } from '../../../core/histogram/chart/time.js';
import { ENGLISH } from '../../../core/histogram/chart/translator.js';
import { withBody } from '../../../core/histogram/counts/body.js';
import type { ColumnInfo, Value } from '../../../core/histogram/counts/column.js';
import { BIN_LIMITS, edgesFor } from '../../../core/histogram/explore/edges.js';
import type { BinRule } from '../../../core/histogram/explore/state.js';
import { parseRange } from '../../../core/histogram/explore/typed-edges.js';
import { statisticsOfChunks } from '../../../core/histogram/grid/index.js';
import { Sample } from '../../../core/histogram/grid/selection.js';
import { steppedEdges } from '../../../core/histogram/grid/spacing.js';
import type { TableColumn } from '../../../core/table/table.js';
import { valuesOf } from './tallying.js';
import type { Choice } from './view-flags.js';

/** A column with its statistics and its body, from readings that keep only a sample. */
export async function surveyed(
  column: ColumnInfo,
  chunks: () => AsyncIterable<TableColumn>
): Promise<ColumnInfo> {
  const sample = new Sample();
  let readings = 0;
  async function* sampled(): AsyncIterable<TableColumn> {
    const isFirst = readings++ === 0;
    for await (const chunk of chunks()) {
      if (isFirst) {
        const { values, valid } = valuesOf(chunk, column);
        const doubles = values instanceof Float64Array ? values : Float64Array.from(values, Number);
        sample.add(valid ? doubles.filter((_, row) => valid[row]) : doubles);
      }
      yield chunk;
    }
  }
  const {
    deviation = 0,
    interquartileRange = 0,
    unit,
    ...rest
  } = await statisticsOfChunks(sampled);
  const stats = { ...rest, deviation, interquartileRange };
  return rest.count ? withBody({ ...column, stats }, { values: sample.values }) : column;
}

function widthRule({ kind, name }: ColumnInfo, text: string): Extract<BinRule, { width: number }> {
  const [, size, period] = /^(\d*) *([a-z]+?)s?$/.exec(text) ?? [];
  if (kind === 'datetime' && Object.hasOwn(PERIODS, period) && size !== '0') {
    return { width: Number(size || 1), period: period as Period };
  }
  if (kind === 'number' && Number(text) > 0 && Number.isFinite(Number(text))) {
    return { width: Number(text) };
  }
  const wanted = kind === 'number' ? 'a number above zero' : 'a length such as "2 weeks" or month';
  throw new UsageError(`--width for ${name} must be ${wanted}, not "${text}".`);
}

export function presentedEdges(column: ColumnInfo, choice: Choice): Value[] {
  const { round, log } = choice;
  const width = choice.width === undefined ? undefined : widthRule(column, choice.width);
  const count = choice.bins?.bins;
  const strategy = round || log ? 'round' : (choice.bins?.strategy ?? 'auto');
  const bins: BinRule = width ? { ...width, round } : count ? { count } : { strategy };
  try {
    const zoom = parseRange(column, choice.range ?? '', ENGLISH);
    if (log && !(column.kind === 'number' && (zoom?.from ?? column.stats?.max ?? 0) > 0)) {
      throw new Error('A log axis needs numbers above zero.');
    }
    const binning = { column, limits: BIN_LIMITS.bars, trans: ENGLISH };
    const edges = edgesFor(binning, { bins, zoom, log });
    if (!zoom) {
      return [...edges];
    }
    const { from, to } = zoom;
    const stepped = width && !width.period ? steppedEdges(from, to, width.width, false) : edges;
    return [from, ...stepped.filter(edge => edge > from && edge < to), to];
  } catch (error) {
    throw new UsageError(`The bins of ${column.name}: ${messageOf(error)}`);
  }
}
