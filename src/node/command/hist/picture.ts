import {
  HISTOGRAM_MIME_TYPE,
  type Look,
  outputFromCounts
} from '../../../core/histogram/counts/index.js';
import { histogramSvg } from '../../../core/histogram/explore/picture.js';
import { withoutExtremes } from '../../../core/histogram/export/extremes.js';
import type { Notebook } from '../../../core/notebook/types.js';
import type { Counted } from './counting.js';

interface Figure {
  format: 'svg' | 'html';
  title?: string;
  /** The title of a page that has no other. */
  fileName: string;
  caption: boolean;
  look?: Look;
  labels: ReadonlyMap<string, string>;
}

/** An SVG, or the report of a notebook whose one output is the histogram. */
export async function drawPicture(
  { dimensions, columns: named, split, weights, tally }: Counted,
  { format, title, fileName, caption, look, labels }: Figure
): Promise<string> {
  const columns = named.map(column => ({ ...column, label: labels.get(column.name) }));
  const edges = dimensions.map(dimension => dimension.edges);
  const counted = { columns, edges, split, weights, look, ...tally };
  if (format === 'svg') {
    return histogramSvg(outputFromCounts({ ...counted, title }), undefined, { caption });
  }
  // The export cannot tell an extreme from any other edge, once the statistics are gone.
  const outer = edges.map((own, i) =>
    withoutExtremes({ column: columns[i], edges: own, log: !!look?.logAxes?.includes(i) }, false)
  );
  const payload = outputFromCounts({ ...counted, edges: outer });
  const output = {
    output_type: 'display_data',
    data: { [HISTOGRAM_MIME_TYPE]: payload },
    metadata: {}
  } as const;
  const notebook: Notebook = {
    cells: [
      { cell_type: 'code', source: '', metadata: {}, execution_count: null, outputs: [output] }
    ],
    metadata: {},
    nbformat: 4,
    nbformat_minor: 5
  };
  const { convertNbToHtml } = await import('../../../core/report/index.js');
  return convertNbToHtml(notebook, { title: title ?? fileName, code: 'omit' });
}
