/** Small notebooks for the tests of reports, in jest and in the browser. */

export const markdown = (source, more = {}) => ({
  cell_type: 'markdown',
  source,
  metadata: {},
  ...more
});

export const code = (source, outputs = [], metadata = {}) => ({
  cell_type: 'code',
  source,
  outputs,
  metadata,
  execution_count: null
});

export const display = (data, metadata = {}) => ({ output_type: 'display_data', data, metadata });

export const stream = (text, name = 'stdout') => ({ output_type: 'stream', name, text });

export const notebook = (cells, metadata = {}): any => ({
  nbformat: 4,
  nbformat_minor: 4,
  metadata,
  cells
});

/** A PNG of one pixel. */
export const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
