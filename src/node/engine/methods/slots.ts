import { readInput } from '../../../core/template/index.js';
import { openTemplate } from '../../files/templates.js';
import { describeSlots } from '../../jobs/slots.js';

export default async function slots({ template }: { template: string }): Promise<object[]> {
  return describeSlots(await openTemplate(template), slot => {
    const reading = readInput(slot, undefined);
    return { ...slot, default: reading.state === 'valid' ? reading : undefined, slots: [] };
  });
}
