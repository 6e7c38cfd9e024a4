/**
 * The key of a stored histogram in an output's `data`. The chosen view is kept under the same key
 * in the output's `metadata`, as `{ view }`.
 */
export const HISTOGRAM_MIME_TYPE = 'application/vnd.slotbook.histogram+json';
