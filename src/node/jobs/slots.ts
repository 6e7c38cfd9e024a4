import type { NotebookTemplate, Slot } from '../../core/template/index.js';

/** Each template is listed once, since listing every use could double at each level. */
export function firstSight(
  template: NotebookTemplate | undefined,
  seen: Set<NotebookTemplate>
): NotebookTemplate | undefined {
  return template && !seen.has(template) && seen.add(template) ? template : undefined;
}

/** A `template` slot has the slots of its template inside it. */
export function describeSlots(
  { slots, nested }: NotebookTemplate,
  describe = (slot: Slot): object => slot,
  seen = new Set<NotebookTemplate>()
): object[] {
  return slots.map(slot => {
    const inner = firstSight(nested.get(slot.name), seen);
    return { ...describe(slot), ...(inner && { slots: describeSlots(inner, describe, seen) }) };
  });
}
