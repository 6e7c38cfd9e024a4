/** What of a stored histogram leaves the notebook. */
import { only, SlotbookError } from '../errors.js';
import { HISTOGRAM_MIME_TYPE, type StoredOutput } from '../histogram/counts/index.js';
import { departuresOf, histogramSvg } from '../histogram/explore/picture.js';
import { exportOutput } from '../histogram/export/output.js';
import { section } from '../notebook/metadata.js';
import type { Output } from '../notebook/types.js';

/**
 * The counts to publish, and the view in which to show them. Warns where they give another chart
 * than the one in the notebook, and throws for damaged counts.
 */
export async function exportHistogram(
  stored: unknown,
  chosen: unknown,
  shownBinsOnly: boolean | undefined,
  warn: (message: string) => void
): Promise<{ payload: StoredOutput; view: unknown }> {
  const exported = await exportOutput(stored, chosen, shownBinsOnly);
  // The view first shown is always stored exactly.
  const departures = chosen == null ? [] : await departuresOf(stored, chosen);
  if (departures.length) {
    warn(
      `A histogram is exported from its stored counts, and is not as it was chosen. ${departures.join(' ')} ` +
        'Insert code > This view writes a call that stores its bins, and Insert code > Selection gives its rows.'
    );
  }
  return exported;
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
    const { payload, view } = await exportHistogram(stored, saved, shownBinsOnly, warn);
    const picture = await histogramSvg(payload, view);
    return {
      ...output,
      data: { ...others, [HISTOGRAM_MIME_TYPE]: payload, 'image/svg+xml': picture },
      metadata: saved ? { ...metadata, [HISTOGRAM_MIME_TYPE]: { view } } : metadata
    };
  } catch (error) {
    // Counts that cannot be read cannot be checked for what they reveal.
    warn(`${only(SlotbookError, error).message} Only its picture is kept.`);
    return { ...output, data: others, metadata };
  }
}
