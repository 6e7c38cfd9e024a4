/** What of a stored histogram leaves the notebook. */
import { exportOutput, HISTOGRAM_MIME_TYPE, type StoredOutput } from '../histogram/counts/index.js';
import { histogramSvg, shownOnly } from '../histogram/explore/picture.js';
import { section } from '../notebook/metadata.js';
import type { Output } from '../notebook/types.js';
import { reasonOf } from './refusal.js';

/** The counts to publish, and the view in which to show them. Throws for damaged counts. */
export function exportHistogram(
  payload: unknown,
  view: unknown,
  shownBinsOnly = false
): { payload: StoredOutput; view: unknown } {
  if (!shownBinsOnly) {
    return { payload: exportOutput(payload), view };
  }
  const shown = shownOnly(payload, view);
  return { payload: exportOutput(payload, { onlyShown: shown.queries }), view: shown.view };
}

/** A histogram's output for an exported notebook, with a picture of the chosen view. */
export async function exportHistogramOutput(
  output: Extract<Output, { data: unknown }>,
  shownBinsOnly: boolean | undefined,
  warn: (message: string) => void
): Promise<Output> {
  const { [HISTOGRAM_MIME_TYPE]: stored, ...others } = output.data;
  const { [HISTOGRAM_MIME_TYPE]: _, ...metadata } = output.metadata;
  try {
    const saved = section(output.metadata, HISTOGRAM_MIME_TYPE).view;
    const { payload, view } = exportHistogram(stored, saved, shownBinsOnly);
    const picture = await histogramSvg(payload, view);
    return {
      ...output,
      data: { ...others, [HISTOGRAM_MIME_TYPE]: payload, 'image/svg+xml': picture },
      metadata: view ? { ...metadata, [HISTOGRAM_MIME_TYPE]: { view } } : metadata
    };
  } catch (error) {
    // Counts that cannot be read cannot be checked for what they reveal.
    warn(`${reasonOf(error)} Only its picture is kept.`);
    return { ...output, data: others, metadata };
  }
}
