import type { TranslationBundle } from '@jupyterlab/translation';
import type { Panel } from '@lumino/widgets';
import type { HistogramHost } from '../../lab/histogram/host.js';
import { HistogramOutput } from '../../lab/histogram/output.js';
import { createCounter } from '../../ui/histogram/counter.js';
import { HistogramWidget } from '../../ui/histogram/widget.js';

export function createOutput(
  renderer: Panel,
  host: HistogramHost | undefined,
  trans: TranslationBundle
): HistogramOutput {
  return new HistogramOutput({
    renderer,
    host,
    trans,
    createCounter: (columns, rows) => createCounter(columns, rows, trans),
    createView: options => new HistogramWidget(options)
  });
}
