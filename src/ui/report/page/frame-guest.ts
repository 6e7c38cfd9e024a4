/** Runs in each sandboxed frame of an exported page: tells the page how large the content is. */

function measure(): void {
  const { height } = document.documentElement.getBoundingClientRect();
  const slotbookWidth = document.documentElement.scrollWidth;
  parent.postMessage({ slotbookHeight: Math.ceil(height), slotbookWidth }, '*');
}

new ResizeObserver(measure).observe(document.documentElement);
addEventListener('load', measure);
addEventListener('message', ({ data }) => data === 'slotbook-measure' && measure());
