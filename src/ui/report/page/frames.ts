/** Runs in an exported page: gives its frames their library, and the height that they ask for. */

/** Ends the growth of a frame whose content is always a little taller than the frame. */
const TALLEST = 4000;

const frames = [...document.querySelectorAll<HTMLIFrameElement>('iframe.slotbook-frame')];

addEventListener('message', ({ source, data }) => {
  const frame = frames.find(({ contentWindow }) => contentWindow === source);
  if (frame && Number.isFinite(data?.slotbookHeight)) {
    frame.style.height = `${Math.min(data.slotbookHeight, TALLEST)}px`;
    frame.style.setProperty('--drawn-width', String(Number(data.slotbookWidth) || 1));
    if (data.isDrawn) {
      frame.removeAttribute('aria-busy');
    }
  }
});

for (const frame of frames) {
  frame.setAttribute('aria-busy', 'true');
  const source = frame.dataset.slotbookSrcdoc;
  const holder = `body > [data-slotbook-library="${frame.dataset.slotbookNeeds}"] > script`;
  const library = document.querySelector(holder)?.textContent;
  if (source && library) {
    frame.srcdoc = source.replace('<!--library-->', () => JSON.parse(library));
  }
  // A frame may have spoken before this script listened.
  frame.contentWindow?.postMessage('slotbook-measure', '*');
}
