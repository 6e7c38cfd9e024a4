import type { Method } from './call.js';

/** What Python can call. Each is the default export of its file, which loads on first use. */
export const METHODS: Record<string, () => Promise<{ default: Method }>> = {
  slots: () => import('./methods/slots.js'),
  table: () => import('./methods/table.js'),
  update: () => import('./methods/update.js'),
  batch: () => import('./methods/batch.js')
};
