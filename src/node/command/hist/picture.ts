import { HISTOGRAM_MIME_TYPE, outputFromCounts } from '../../../core/histogram/counts/index.js';
import { histogramSvg } from '../../../core/histogram/explore/picture.js';
import type { Histogram } from '../../../core/histogram/grid/index.js';
import type { Notebook } from '../../../core/notebook/types.js';
import type { Dimension } from './dimension.js';

/** An SVG, or the report of a notebook whose one output is the histogram. */
export async function drawPicture(
  { counts, missing, outside }: Histogram,
  dimensions: Dimension[],
  format: 'svg' | 'html',
  title: string
): Promise<string> {
  const columns = dimensions.map(({ column }) => column);
  const edges = dimensions.map(dimension => dimension.edges);
  const payload = outputFromCounts({ columns, edges, counts, missing, outside });
  if (format === 'svg') {
    return histogramSvg(payload);
  }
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
  return convertNbToHtml(notebook, { title, code: 'omit' });
}
