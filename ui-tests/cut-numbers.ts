/**
 * Measures the box of every number in a page, with everything that scrolls at several places.
 * Gives those that are seen in part, that take two lines, or that no scrolling shows whole.
 */
export function cutNumbers(page): Promise<string[]> {
  return page.evaluate(async () => {
    const frames = async (count: number) => {
      while (count--) {
        await new Promise(requestAnimationFrame);
      }
    };
    await frames(3);
    const main = document.querySelector('main')!;
    const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
    const numbers = [];
    for (let node; (node = walker.nextNode());) {
      for (const { 0: text, index } of node.data.matchAll(/[-$]?\d(?:[\d,.-]| \d{3}\b)*/g)) {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + text.length);
        const clips = [];
        for (let up = node.parentElement; up !== main; up = up.parentElement) {
          if (getComputedStyle(up).overflowX !== 'visible' || up.matches('td, dd')) {
            clips.push(up);
          }
        }
        if (range.getClientRects().length) {
          numbers.push({ text, range, clips, parent: node.parentElement, wasWhole: false });
        }
      }
    }
    const faults = new Set<string>();
    const scrollers = [...new Set(numbers.flatMap(({ clips }) => clips))].filter(
      node => node.scrollWidth > node.clientWidth + 1
    );
    const furthest = Math.max(0, ...scrollers.map(node => node.scrollWidth - node.clientWidth));
    for (let place = 0; place < furthest + 47; place += 47) {
      scrollers.forEach(node => node.scrollTo(place, 0));
      await frames(1);
      for (const number of numbers) {
        const { text, range, clips, parent } = number;
        const box = range.getBoundingClientRect();
        const rooms = clips.map(node => node.getBoundingClientRect());
        const cell = parent.closest('td, th');
        const covers = [...(cell?.parentElement.children ?? [])]
          .filter(other => getComputedStyle(other).position === 'sticky')
          .filter(other => other.cellIndex < cell.cellIndex);
        const left = Math.max(
          0,
          ...rooms.map(room => room.left),
          ...covers.map(other => other.getBoundingClientRect().right)
        );
        const right = Math.min(innerWidth, ...rooms.map(room => room.right));
        const seen = Math.min(box.right, right) - Math.max(box.left, left);
        const isDrawn = getComputedStyle(parent).color !== 'rgba(0, 0, 0, 0)';
        number.wasWhole ||= isDrawn && seen > box.width - 1.5;
        if (isDrawn && seen > 1.5 && seen < box.width - 1.5) {
          faults.add(`${text} is cut`);
        }
        if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) {
          faults.add(`${text} is broken`);
        }
      }
    }
    scrollers.forEach(node => node.scrollTo(0, 0));
    const unseen = numbers.filter(({ wasWhole }) => !wasWhole);
    return [...faults, ...unseen.map(({ text }) => `${text} is never whole`)].slice(0, 10);
  });
}
