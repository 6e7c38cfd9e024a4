/** The script of an exported page: it turns each marked picture into a view of its stored counts. */
import { StoredSource, readOutput } from '../../core/histogram/counts/index.js';
import { PAGE_ATTRIBUTE } from '../../core/histogram/explore/picture.js';
import { HistogramView } from './view.js';

for (const marked of document.querySelectorAll(`[${PAGE_ATTRIBUTE}]`)) {
  try {
    const { output, view } = JSON.parse(marked.getAttribute(PAGE_ATTRIBUTE)!) as Record<
      string,
      unknown
    >;
    const source = new StoredSource(readOutput(output), 'exported');
    marked.replaceChildren(new HistogramView({ source, view, folded: true }).node);
  } catch (error) {
    // The picture stays, and the other histograms still start.
    reportError(error);
  }
}
