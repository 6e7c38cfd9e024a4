/** The values that a notebook's slots have had, defaults and nested templates included. */
import { readSlot } from '../template/inputs/defaults.js';
import { rewriteInputs } from '../template/inputs/uses.js';
import type { Slot } from '../template/types.js';
import { restoreTemplate } from './fills.js';
import { readRecord } from './record.js';

/** `slotbook` is the notebook's `metadata.slotbook`. */
export function recordedValues(
  slotbook: unknown,
  isWanted: (slot: Slot) => boolean
): { name: string; value: string }[] {
  const record = readRecord(slotbook);
  const values: { name: string; value: string }[] = [];
  for (const { revisions } of Object.values(record?.fills ?? {})) {
    for (const { template, inputs: given } of Object.values(revisions)) {
      rewriteInputs(restoreTemplate(record!, template), given, use => {
        const reading = isWanted(use.slot) && readSlot(use.template, use.slot, use.inputs);
        if (reading && reading.state === 'valid') {
          values.push({ name: use.slot.name, value: reading.text });
        }
        return undefined;
      });
    }
  }
  return values;
}
