/** Runs in an exported page: gives its frames their library, and the height that they ask for. */

/** Ends the growth of a frame whose content is always a little taller than the frame. */
const TALLEST = 4000;

const frames = [...document.querySelectorAll<HTMLIFrameElement>('iframe.slotbook-frame')];
const library = document.querySelector('body > #slotbook-library > script')?.textContent;

addEventListener('message', ({ source, data }) => {
  const frame = frames.find(({ contentWindow }) => contentWindow === source);
  if (frame && Number.isFinite(data?.slotbookHeight)) {
    frame.style.height = `${Math.min(data.slotbookHeight, TALLEST)}px`;
  }
});

for (const frame of frames) {
  const source = frame.dataset.slotbookSrcdoc;
  if (source && library) {
    frame.srcdoc = source.replace('<!--library-->', () => JSON.parse(library));
  }
  // A frame may have spoken before this script listened.
  frame.contentWindow?.postMessage('slotbook-measure', '*');
}
