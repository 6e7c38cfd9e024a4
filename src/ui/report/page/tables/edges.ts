/** Runs in an exported page: what scrolls sideways says so, and shows no part of a number. */
import { element } from '../../../dom.js';

/** Elements that stand one below another, and are shown or blank together. */
export type Strip = HTMLElement[];

export interface Scrolling {
  strips: Strip[];
  /** The width at the left that stays in place, and that the strips pass under. */
  pinned: number;
}

export const overflows = (node: HTMLElement): boolean => node.scrollWidth > node.clientWidth + 1;

function textBox(node: HTMLElement): DOMRect {
  const range = new Range();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}

function blankCut(scroller: HTMLElement, { strips, pinned }: Scrolling): void {
  const start = scroller.getBoundingClientRect().left + scroller.clientLeft;
  const edges = [start + pinned, start + scroller.clientWidth];
  const crosses = ({ left, right }: DOMRect) => edges.some(at => left < at - 1 && at + 1 < right);
  // Text that is wider than the room could never be shown whole.
  const isCut = (box: DOMRect) => crosses(box) && box.width < edges[1] - edges[0];
  const cut = strips.map(strip => {
    const shown = strip.find(node => node.offsetWidth);
    return (
      !!shown && crosses(shown.getBoundingClientRect()) && strip.some(node => isCut(textBox(node)))
    );
  });
  strips.forEach((strip, at) => {
    if (strip[0].classList.contains('slotbook-cut') !== cut[at]) {
      strip.forEach(node => node.classList.toggle('slotbook-cut', cut[at]));
    }
  });
}

/**
 * Calls `arrange` whenever the room changes. That lays the content out, and says how it scrolls
 * if it still does. The note stands above `holder`. The result does all this again.
 */
export function watchEdges(
  holder: HTMLElement,
  scroller: HTMLElement,
  arrange: () => Scrolling | undefined
): () => void {
  const note = element('div', { class: 'slotbook-more', hidden: '' });
  holder.before(note);
  let scrolling: Scrolling | undefined;
  let width = 0;

  function onScroll(): void {
    if (scrolling) {
      const { scrollLeft, scrollWidth, clientWidth } = scroller;
      const goesOn = scrollLeft + clientWidth < scrollWidth - 2;
      const down = scroller.scrollHeight > scroller.clientHeight + 2 ? ' and down' : '';
      note.textContent = `${scrollLeft > 0 ? '← ' : ''}Scroll sideways${down} for more${goesOn ? ' →' : ''}`;
      blankCut(scroller, scrolling);
    }
  }

  function update(): void {
    const { scrollLeft, scrollTop } = scroller;
    scroller
      .querySelectorAll('.slotbook-cut')
      .forEach(node => node.classList.remove('slotbook-cut'));
    scrolling = arrange();
    note.hidden = !scrolling;
    scroller.scrollTo(scrollLeft, scrollTop);
    onScroll();
  }

  scroller.addEventListener('scroll', onScroll);
  // Not the scroller itself, whose size `arrange` changes.
  const ruler = element('div', { class: 'slotbook-ruler' });
  note.before(ruler);
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width !== width && !matchMedia('print').matches) {
      width = contentRect.width;
      requestAnimationFrame(update);
    }
  }).observe(ruler);
  document.fonts.addEventListener('loadingdone', update);
  return update;
}
