import { diffIndices } from 'node-diff3';
import { joinText } from '../notebook/types.js';
import type { FilledTemplate } from '../template/types.js';

/** An origin without the numbers of its uses, which change when an earlier use is removed. */
const shapeOf = (origin: string) =>
  origin
    .split('/')
    .filter((_, step) => step % 2 === 0)
    .join('/');

/** For each origin of `before` whose cell is still there, the index of that cell in `after`. */
export function alignCells(before: FilledTemplate, after: FilledTemplate): Map<string, number> {
  const keysOf = ({ notebook, origins }: FilledTemplate) =>
    origins.map((origin, index) => `${shapeOf(origin)} ${joinText(notebook.cells[index].source)}`);
  const partners = new Map<string, number>();
  let [old, next] = [0, 0];
  const pairUntil = (end: number) => {
    while (old < end) {
      partners.set(before.origins[old++], next++);
    }
  };
  for (const { buffer1, buffer2 } of diffIndices(keysOf(before), keysOf(after))) {
    pairUntil(buffer1[0]);
    const end = buffer2[0] + buffer2[1];
    // Among the cells that differ, those from the same cell of the template pair up in order.
    for (; old < buffer1[0] + buffer1[1]; old++) {
      const shape = shapeOf(before.origins[old]);
      let match = next;
      while (match < end && shapeOf(after.origins[match]) !== shape) {
        match++;
      }
      if (match < end) {
        partners.set(before.origins[old], match);
        next = match + 1;
      }
    }
    next = end;
  }
  pairUntil(before.origins.length);
  return partners;
}
