/** Runs in an exported page: draws Plotly's charts, of which few can use WebGL at one time. */

import { fitTitle } from './plotly-title.js';

export type Figure = { layout?: object; config?: object };

declare const Plotly: {
  newPlot(node: HTMLElement, figure: Figure): Promise<unknown>;
  relayout(node: HTMLElement, changes: object): Promise<unknown>;
  purge(node: HTMLElement): void;
  Snapshot: { toSVG(node: HTMLElement): string };
};

/** A chart takes up to three contexts. A browser blanks the oldest past sixteen, a phone past eight. */
const MOST_CONTEXTS = 8;

/** The charts that use WebGL now, oldest first, each with the function that draws it again. */
const live = new Map<HTMLElement, () => Promise<void>>();

const canvasesOf = (node: HTMLElement): HTMLCanvasElement[] => [...node.querySelectorAll('canvas')];

/** Puts a chart's picture in its place, until the reader points at it. */
function rest(node: HTMLElement): void {
  const redraw = live.get(node)!;
  live.delete(node);
  const contexts = canvasesOf(node).map(
    canvas => canvas.getContext('webgl') ?? canvas.getContext('webgl2')
  );
  const picture = new Image();
  picture.alt = 'Chart';
  picture.className = 'slotbook-image';
  picture.src = `data:image/svg+xml,${encodeURIComponent(Plotly.Snapshot.toSVG(node))}`;
  Plotly.purge(node);
  contexts.forEach(context => context?.getExtension('WEBGL_lose_context')?.loseContext());
  node.replaceChildren(picture);
  const woken = new AbortController();
  for (const type of ['pointermove', 'pointerdown', 'focus']) {
    const wake = (): void => (woken.abort(), void redraw());
    node.parentElement!.addEventListener(type, wake, { signal: woken.signal });
  }
}

export async function drawPlotly(node: HTMLElement, json: string): Promise<void> {
  const figure: Figure = JSON.parse(json);
  const quiet = { responsive: true, displaylogo: false, showSendToCloud: false };
  node.replaceChildren();
  await Plotly.newPlot(node, { ...figure, config: { ...figure.config, ...quiet } });
  if (node.querySelector('.no-webgl')) {
    node.replaceChildren();
    throw new Error('It needs WebGL, which this browser does not offer.');
  }
  await fitTitle(node, changes => Plotly.relayout(node, changes));
  if (canvasesOf(node).length) {
    live.set(node, () => drawPlotly(node, json));
  }
  while (live.size > 1 && [...live.keys()].flatMap(canvasesOf).length > MOST_CONTEXTS) {
    rest([...live.keys()][0]);
  }
}
