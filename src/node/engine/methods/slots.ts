import { readInput, type NotebookTemplate } from '../../../core/template/index.js';
import { openTemplate } from '../../files/templates.js';

/** A nested template is described once, since describing every use could double at each level. */
function describe({ slots, nested }: NotebookTemplate, seen: Set<NotebookTemplate>): object[] {
  return slots.map(slot => {
    const inner = nested.get(slot.name);
    const reading = readInput(slot, undefined);
    return {
      ...slot,
      default: reading.state === 'valid' ? reading : undefined,
      slots: inner && !seen.has(inner) ? describe(inner, seen.add(inner)) : []
    };
  });
}

export default async function slots({ template }: { template: string }): Promise<object[]> {
  return describe(await openTemplate(template), new Set());
}
