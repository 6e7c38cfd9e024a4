import { HISTOGRAM_SCRIPT, HISTOGRAM_STYLE } from '../../../generated/report-histogram.js';
import { histogramHtml } from '../../histogram/explore/picture.js';
import type { Draft } from '../draft.js';
import { exportHistogram } from '../histogram.js';
import type { Representation } from './renderer.js';

export async function renderHistogram(
  { value, metadata }: Representation,
  draft: Draft
): Promise<string> {
  const { payload, view } = await exportHistogram(
    value,
    metadata.view,
    draft.options.shownBinsOnly,
    message => draft.warn(message)
  );
  const html = await histogramHtml(payload, view);
  draft.styles.add(HISTOGRAM_STYLE);
  draft.scripts.add(HISTOGRAM_SCRIPT);
  return html;
}
