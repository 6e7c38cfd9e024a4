import { inputText, readInput } from '../../../core/template/index.js';
import { openTemplate } from '../../files/templates.js';
import { describeSlots } from '../../jobs/slots.js';

export default async function slots({ template }: { template: string }): Promise<object[]> {
  return describeSlots(await openTemplate(template), slot => {
    const reading = readInput(
      slot,
      // A default that names other slots has no value yet, and is given as it is written.
      slot.follows && { text: inputText(slot.default), type: 'text' }
    );
    return { ...slot, default: reading.state === 'valid' ? reading : undefined, slots: [] };
  });
}
