/** Runs in an exported page: draws its Plotly and Vega charts. */
import { drawWhenShown } from './drawing.js';
import { drawPlotly } from './plotly.js';

declare function vegaEmbed(node: HTMLElement, spec: object, options: object): Promise<unknown>;

const CHARTS = '[data-slotbook-chart]';

/** A Vega chart has a width of its own. On a phone it shrinks this far, and then scrolls. */
const SMALLEST = 0.6;

const drawnWidth = (holder: HTMLElement): number =>
  Number(holder.querySelector('svg')?.getAttribute('width') ?? 1);

/** Says so above a chart while it goes on past the edge. */
function signOverflow(holder: HTMLElement): void {
  const sign = document.createElement('div');
  sign.className = 'slotbook-more';
  sign.textContent = 'Scroll sideways for the rest of this chart →';
  holder.before(sign);
  const update = (): void => void (sign.hidden = holder.scrollWidth <= holder.clientWidth + 8);
  update();
  new ResizeObserver(() => setTimeout(update)).observe(holder);
}

drawWhenShown(CHARTS, async holder => {
  const mode = holder.dataset.slotbookChart;
  const node = holder.appendChild(document.createElement('div'));
  const json = holder.querySelector('script')!.text;
  if (mode === 'plotly') {
    await drawPlotly(node, json);
  } else {
    // `ast` interprets expressions, since the page's policy forbids compiling them.
    await vegaEmbed(node, JSON.parse(json), { mode, ast: true, actions: false, renderer: 'svg' });
    holder.style.setProperty('--least-width', `${SMALLEST * drawnWidth(holder)}px`);
  }
  signOverflow(holder);
});

// Printing does not wait for a chart to be drawn again, so the style sheet scales it to the paper.
addEventListener('beforeprint', () => {
  for (const holder of document.querySelectorAll<HTMLElement>('[data-slotbook-chart=plotly]')) {
    holder.style.setProperty('--drawn-width', String(drawnWidth(holder)));
  }
});
