import type { TranslationBundle } from '@jupyterlab/translation';
import { quoted } from '../../core/errors.js';
import type { Caution } from '../../core/revision/cautions.js';

export function cautionText(caution: Caution, trans: TranslationBundle): string {
  const cell = caution.cell + 1;
  switch (caution.code) {
    case 'old-value':
      return trans.__(
        'Cell %1 still has %2, the old value of %3.',
        cell,
        quoted(caution.value),
        caution.slot
      );
    case 'published':
      return trans.__('Cell %1 is outside its Coda, so reports will show it.', cell);
    case 'hidden':
      return trans.__('Cell %1 is inside a Coda, so reports will leave it out.', cell);
  }
}
