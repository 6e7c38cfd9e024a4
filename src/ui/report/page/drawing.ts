/** Runs in an exported page: draws each chart or diagram when it first has room. */

/**
 * One after another, since browsers allow few WebGL contexts at a time. A holder is `aria-busy`
 * until it is drawn, which printing waits for.
 */
export function drawWhenShown(
  selector: string,
  draw: (holder: HTMLElement) => Promise<void>
): void {
  let queue = Promise.resolve();

  async function attempt(holder: HTMLElement): Promise<void> {
    await new Promise(resume => setTimeout(resume));
    try {
      await draw(holder);
    } catch (error) {
      const note = holder.appendChild(document.createElement('div'));
      note.className = 'slotbook-placeholder';
      note.dataset.slotbookFailure = '';
      note.textContent = `A figure could not be drawn. ${String(error)}`;
    }
    holder.removeAttribute('aria-busy');
  }

  // One in another view has no width to be drawn at until that view is chosen.
  const observer = new ResizeObserver(entries => {
    for (const { target } of entries.filter(entry => entry.contentRect.width > 0)) {
      observer.unobserve(target);
      queue = queue.then(() => attempt(target as HTMLElement));
    }
  });
  for (const holder of document.querySelectorAll(selector)) {
    holder.setAttribute('aria-busy', 'true');
    observer.observe(holder);
  }
}
