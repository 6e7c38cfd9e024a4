import type { Mark } from '../../core/template/index.js';
import { element, textNodes } from '../dom.js';

/** Wraps ranges of a node's text in `<mark>`, one for each piece of text that a range crosses. */
export function markText(root: Node, marks: readonly Mark[]): void {
  let next = 0;
  let offset = 0;
  for (const node of textNodes(root)) {
    const start = offset;
    const end = (offset += node.length);
    const slice = (from: number, to: number) => node.data.slice(from - start, to - start);
    const pieces = document.createDocumentFragment();
    let done = start;
    while (next < marks.length && marks[next].from < end) {
      const { from, to, slot, filled } = marks[next];
      const first = Math.max(from, done);
      const last = Math.min(to, end);
      // Line breaks between rendered blocks have no place for a mark.
      if (first < last && slice(first, last) !== '\n') {
        const state = { 'data-slot': slot, 'data-filled': String(filled) };
        pieces.append(slice(done, first), element('mark', state, slice(first, last)));
        done = last;
      }
      if (to > end) {
        break;
      }
      next++;
    }
    if (done > start) {
      node.replaceWith(pieces, slice(done, end));
    }
  }
}
