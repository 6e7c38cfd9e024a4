/** Runs in each sandboxed frame of an exported page: tells the page its size, and when it is drawn. */

/** What stands in a frame until itables or Bokeh has drawn, which they do well after it loads. */
const STAND_INS = 'table[id^=itables_]:not(.dataTable, [hidden]), [data-root-id]:empty';
/** Of any other script, all that can be seen is that it has stopped changing the document. */
const QUIET = 400;
/** An animation never stops. */
const LONGEST_CHANGE = 5000;

let changed = Date.now();
let waited = changed;
let isDrawn = false;

function measure(): void {
  const { height } = document.documentElement.getBoundingClientRect();
  const slotbookWidth = document.documentElement.scrollWidth;
  parent.postMessage({ slotbookHeight: Math.ceil(height), slotbookWidth, isDrawn }, '*');
}

const changes = new MutationObserver(() => (changed = Date.now()));
changes.observe(document, { childList: true, subtree: true });

const timer = setInterval(() => {
  const now = Date.now();
  if (document.readyState !== 'complete' || document.querySelector(STAND_INS)) {
    changed = waited = now;
  } else if (now - changed > QUIET || now - waited > LONGEST_CHANGE) {
    isDrawn = true;
    clearInterval(timer);
    changes.disconnect();
    measure();
  }
}, 100);

new ResizeObserver(measure).observe(document.documentElement);
addEventListener('load', measure);
addEventListener('message', ({ data }) => data === 'slotbook-measure' && measure());
