import { withBody } from '../../../core/histogram/counts/body.js';
import type { ColumnInfo } from '../../../core/histogram/counts/column.js';
import { statisticsOfChunks, type StatisticsOptions } from '../../../core/histogram/grid/index.js';
import { Sample } from '../../../core/histogram/grid/selection.js';
import type { TableColumn } from '../../../core/table/table.js';
import { valuesOf } from './tallying.js';

/** A column with its statistics, from readings that keep only a sample. `needs` saves time. */
export async function surveyed(
  column: ColumnInfo,
  chunks: () => AsyncIterable<TableColumn>,
  { body, ...needs }: StatisticsOptions & { body?: boolean }
): Promise<ColumnInfo> {
  const sample = new Sample();
  let readings = 0;
  async function* sampled(): AsyncIterable<TableColumn> {
    const isFirst = body && readings++ === 0;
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
  } = await statisticsOfChunks(sampled, needs);
  const stats = { ...rest, deviation, interquartileRange };
  const isInteger = column.kind === 'number' && rest.whole;
  const found = { ...column, ...(isInteger && { dtype: 'integer' }), stats } as ColumnInfo;
  return !rest.count ? column : body ? withBody(found, { values: sample.values }) : found;
}
