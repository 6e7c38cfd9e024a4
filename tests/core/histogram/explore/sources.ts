import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { defaultEdges } from '../../../../src/core/histogram/explore/edges.js';
import { Explorer } from '../../../../src/core/histogram/explore/explorer.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { firstView } from '../../../../src/core/histogram/explore/state.js';
import { statisticsOf } from '../../../../src/core/histogram/grid/index.js';

export function numbers(name, list) {
  const values = Float64Array.from(list);
  const stats = statisticsOf(values);
  return {
    info: { name, kind: 'number', dtype: 'float64', stats: stats.count ? stats : undefined },
    values
  };
}

export function integers(name, list) {
  const values = BigInt64Array.from(list);
  const stats = statisticsOf(values);
  return { info: { name, kind: 'number', dtype: 'integer', wide: true, stats }, values };
}

export function times(name, list, details = {}) {
  const { info, values } = numbers(name, list);
  return { info: { ...info, kind: 'datetime', dtype: 'datetime', unit: 'ms', ...details }, values };
}

export function categories(name, labels, codes) {
  return { info: { name, kind: 'category', categories: labels }, values: Float64Array.from(codes) };
}

export function tally(rows, query) {
  const counting = rows.count(query);
  for (;;) {
    const { done, value } = counting.next();
    if (done) {
      return value;
    }
  }
}

/** A source over columns in memory. Each count waits in `asked` until the test answers it. */
export function sourceOf(columns, level = 'live') {
  const infos = columns.map(({ info }) => info);
  const rows = new Rows(infos, columns[0].values.length);
  columns.forEach(({ values }, i) => rows.write(i, 0, { values }));
  const listeners = new Set<() => void>();
  const asked: any[] = [];
  return {
    asked,
    listeners,
    status: { level },
    subject: {
      columns: infos,
      rows: columns[0].values.length,
      shown: infos.map((info, column) => ({ column, edges: defaultEdges(info) }))
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    snap: query => query,
    count: (queries, options) =>
      new Promise((resolve, reject) => {
        const settled = () => new Promise(done => setImmediate(done));
        asked.push({
          queries,
          ...options,
          answer: () => (
            resolve(queries.map(query => ({ query, ...tally(rows, query) }))),
            settled()
          ),
          fail: error => (reject(error), settled())
        });
      }),
    async answerAll() {
      while (asked.length) {
        await asked.shift().answer();
      }
    }
  } as any;
}

export async function explore(source, view = {}) {
  const explorer = new Explorer(
    source,
    { ...firstView(source.subject), ...view },
    ENGLISH,
    () => {}
  );
  explorer.refresh();
  await source.answerAll();
  return explorer;
}

export async function sceneOf(columns, view = {}) {
  const explorer = await explore(sourceOf(columns), view);
  if (explorer.error) {
    throw new Error(explorer.error);
  }
  return explorer.scene!;
}
