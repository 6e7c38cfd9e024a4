/** Runs in an exported page: waits until all is drawn, so that it can be printed. */

/** How long one chart or frame may keep the others waiting. */
const PATIENCE = 45_000;

/** Whatever draws itself is `aria-busy` until it is done. */
const busy = (): HTMLElement[] =>
  [...document.querySelectorAll<HTMLElement>('main [aria-busy=true]')].filter(
    node => node.offsetWidth && node.checkVisibility()
  );

/** Gives what the page says in place of each figure that failed or did not finish. */
export async function settle(): Promise<string[]> {
  let [left, since] = [Infinity, Date.now()];
  while (left && Date.now() - since < PATIENCE) {
    await new Promise(resume => setTimeout(resume, 50));
    const waiting = busy();
    const count = waiting.length + Number(document.readyState !== 'complete');
    [left, since] = [count, count === left ? since : Date.now()];
    // A browser does not paint a frame that is out of view, and some draw only when it does.
    const frames = waiting.filter(node => node.localName === 'iframe');
    const next = frames[Math.floor(Date.now() / 1000) % frames.length];
    scrollBy(0, next?.getBoundingClientRect().top ?? 0);
  }
  for (const node of busy()) {
    const note = document.createElement('div');
    note.className = 'slotbook-placeholder';
    note.dataset.slotbookFailure = '';
    note.textContent = 'An output was still being drawn when the report was printed.';
    node.before(note);
  }
  scrollTo(0, 0);
  await document.fonts.ready;
  return [...document.querySelectorAll('[data-slotbook-failure]')].map(node => node.textContent!);
}
