/** Runs in an exported page: draws its Plotly and Vega charts. */

type Figure = { layout?: object; config?: object };

declare const Plotly: { newPlot(node: HTMLElement, figure: Figure): Promise<unknown> };
declare function vegaEmbed(node: HTMLElement, spec: object, options: object): Promise<unknown>;

async function draw(holder: HTMLElement): Promise<void> {
  const mode = holder.dataset.slotbookChart;
  const node = holder.appendChild(document.createElement('div'));
  try {
    const spec: Figure = JSON.parse(holder.querySelector('script')!.text);
    if (mode === 'plotly') {
      const quiet = { responsive: true, displaylogo: false, showSendToCloud: false };
      await Plotly.newPlot(node, { ...spec, config: { ...spec.config, ...quiet } });
    } else {
      // `ast` interprets expressions, since the page's policy forbids compiling them.
      await vegaEmbed(node, spec, { mode, ast: true, actions: false, renderer: 'svg' });
    }
  } catch (error) {
    node.className = 'slotbook-placeholder';
    node.textContent = `This chart could not be drawn. ${String(error)}`;
  }
}

// A chart in another view has no width to be drawn at until that view is chosen.
const observer = new ResizeObserver(entries => {
  for (const { target } of entries.filter(entry => entry.contentRect.width > 0)) {
    observer.unobserve(target);
    setTimeout(() => draw(target as HTMLElement));
  }
});
document.querySelectorAll('[data-slotbook-chart]').forEach(holder => observer.observe(holder));

// Printing does not wait for a chart to be drawn again, so the style sheet scales it to the paper.
addEventListener('beforeprint', () => {
  for (const holder of document.querySelectorAll<HTMLElement>('[data-slotbook-chart]')) {
    const width = holder.querySelector('svg')?.getAttribute('width');
    holder.style.setProperty('--drawn-width', width ?? '1');
  }
});
