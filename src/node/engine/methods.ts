import type { Method } from './call.js';

/** What Python can call. Each is the default export of its file, which loads on first use. */
export const METHODS: Record<string, () => Promise<{ default: Method }>> = {
  script: () => import('./methods/script.js'),
  'script-file': () => import('./methods/script-file.js'),
  convert: () => import('./methods/convert.js'),
  figure: () => import('./methods/figure.js'),
  new: () => import('./methods/new.js'),
  export: () => import('./methods/export.js'),
  row: () => import('./methods/row.js'),
  shown: () => import('./methods/shown.js'),
  slots: () => import('./methods/slots.js'),
  table: () => import('./methods/table.js'),
  update: () => import('./methods/update.js'),
  batch: () => import('./methods/batch.js')
};
