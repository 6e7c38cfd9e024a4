/** Runs in an exported page: on a phone, printed text scrolls as a table does. */
import { element } from '../../../dom.js';
import { overflows, watchEdges, type Strip } from './edges.js';

const NUMBER = /([-+]?\d(?:[\d.,:/-]*\d)?(?:e[-+]?\d+)?)/;
/** Longer text is a log, and measuring its numbers would make scrolling slow. */
const LONGEST = 50_000;

function wrapNumbers(printed: HTMLElement): Strip[] {
  const walker = document.createTreeWalker(printed, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) {
    texts.push(walker.currentNode as Text);
  }
  return texts.flatMap(text => {
    const parts = text.data
      .split(NUMBER)
      .map((part, at) => (at % 2 ? element('span', {}, part) : part));
    text.replaceWith(...parts);
    return parts.flatMap(part => (typeof part === 'string' ? [] : [[part]]));
  });
}

export function fitPrinted(printed: HTMLElement): void {
  let strips: Strip[] | undefined;
  watchEdges(printed, printed, () =>
    overflows(printed)
      ? {
          pinned: 0,
          strips: (strips ??= printed.textContent!.length < LONGEST ? wrapNumbers(printed) : [])
        }
      : undefined
  );
}
