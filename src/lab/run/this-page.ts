/** How a batch's lock names this page, so that the next page can tell that it was closed. */
import { UUID } from '@lumino/coreutils';
import type { BatchProcess } from '../../core/batch/types.js';

const KEY = 'slotbook:closed-page';

export const thisPage: BatchProcess = {
  name: UUID.uuid4(),
  hasEnded: name => localStorage.getItem(KEY) === name
};

addEventListener('pagehide', () => localStorage.setItem(KEY, thisPage.name));
