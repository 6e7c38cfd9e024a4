/** Runs in a plain page, and mounts histogram widgets there for tests and benchmarks. */
import { Widget } from '@lumino/widgets';
import { defaultEdges } from '../../src/core/histogram/explore/edges.js';
import { readOutput, StoredSource } from '../../src/core/histogram/counts/index.js';
import { explorable, readTable } from '../../src/core/table/index.js';
import { sourceOf } from '../../tests/support/bytes.js';
import { WorkerCounter } from '../../src/ui/histogram/counter.js';
import { HistogramWidget } from '../../src/ui/histogram/widget.js';

/** Counts in the workers. While `holding`, each count waits in `held` for the test to let it go. */
class RowSource {
  status = { level: 'live' };
  counter;
  holding = false;
  held: any[] = [];
  listeners = new Set<() => void>();

  constructor(public subject) {
    this.counter = new WorkerCounter(subject.columns, subject.rows);
  }

  subscribe(listener) {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  snap(query) {
    return query;
  }

  async count(queries, options) {
    if (this.holding) {
      await new Promise(release => this.held.push({ release, ...options }));
    }
    const tallies = await this.counter.count(queries);
    return tallies.map((tally, i) => ({ ...tally, query: queries[i], snapped: false }));
  }

  dispose() {
    this.counter.dispose();
  }
}

const stage = {
  WorkerCounter,
  source: undefined as any,
  widget: undefined as HistogramWidget | undefined,
  saved: [] as unknown[],
  inserted: [] as string[],

  mount(source, options = {}) {
    stage.close();
    stage.source = source;
    stage.widget = new HistogramWidget({
      source,
      onViewChange: view => stage.saved.push(view),
      insertCode: code => stage.inserted.push(code),
      ...options
    });
    Widget.attach(stage.widget, document.querySelector('main')!);
  },

  close() {
    stage.widget?.dispose();
    stage.source?.dispose();
    Object.assign(stage, { widget: undefined, source: undefined, saved: [], inserted: [] });
  },

  stored(payload, options) {
    stage.mount(new StoredSource(readOutput(payload), 'no-kernel'), options);
  },

  /** Shows the named columns of delimited text on the live level. */
  async live(text, names, options) {
    const table = await readTable(sourceOf('data.csv', new TextEncoder().encode(text)));
    const read = table.columns.map(explorable);
    const columns = read.map(({ info }) => info);
    const shown = names
      .map(name => columns.findIndex(column => column.name === name))
      .map(column => ({ column, edges: defaultEdges(columns[column]) }));
    const origin = { library: 'pandas', shape: 'frame', variable: 'data' };
    const rows = read[0].values.length;
    const source = new RowSource({ columns, shown, rows, strategy: 'auto', origin });
    for (const [column, { info, ...values }] of read.entries()) {
      await source.counter.write(column, 0, values);
    }
    stage.mount(source, options);
  }
};

Object.assign(window, { stage });
