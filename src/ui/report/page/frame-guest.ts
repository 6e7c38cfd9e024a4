/** Runs in each sandboxed frame of an exported page: tells the page how tall the content is. */

function measure(): void {
  const { height } = document.documentElement.getBoundingClientRect();
  parent.postMessage({ slotbookHeight: Math.ceil(height) }, '*');
}

new ResizeObserver(measure).observe(document.documentElement);
addEventListener('load', measure);
addEventListener('message', ({ data }) => data === 'slotbook-measure' && measure());
