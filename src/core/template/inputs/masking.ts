import { fillTemplate } from '../fill/notebook.js';
import { isSecretSlot, MASK } from '../secret-names.js';
import type { FilledTemplate } from '../types.js';
import { inputText } from './reading.js';
import { rewriteInputs } from './uses.js';

/** A draft to show on a screen, with dots for what was typed into the slots of secrets. */
export function maskSecrets(draft: FilledTemplate): FilledTemplate {
  const masked = rewriteInputs(draft.template, draft.inputs, ({ slot, inputs }) =>
    isSecretSlot(slot) && inputText(inputs[slot.name]) ? { text: MASK, type: 'text' } : undefined
  );
  return masked === draft.inputs ? draft : fillTemplate(draft.template, masked, { draft: true });
}
