/** The script of an exported page: it turns each marked picture into a view of its stored counts. */
import { StoredSource, readOutput } from '../../core/histogram/counts/index.js';
import { fromParameters, isOf, toParameters } from '../../core/histogram/explore/address.js';
import { PAGE_ATTRIBUTE } from '../../core/histogram/explore/picture.js';
import { restoreView, saveView } from '../../core/histogram/explore/state.js';
import { HistogramView } from './view.js';

/** The selection goes in the address's query, since its fragment belongs to the page's sections. */
function start(marked: Element, chart: string): void {
  const data = JSON.parse(marked.getAttribute(PAGE_ATTRIBUTE)!) as Record<string, unknown>;
  const source = new StoredSource(readOutput(data.output), 'exported');
  const { columns } = source.subject;
  const first = restoreView(data.view, source.subject).state;
  const parameters = () => [...new URLSearchParams(location.search)];
  const { state, unknown } = fromParameters(chart, parameters(), first, columns);

  const writeAddress = () => {
    const [own, usual] = [view.state, first].map(shown => toParameters(chart, shown, columns));
    const others = parameters().filter(parameter => !isOf(chart, parameter));
    const all = [...others, ...(`${own}` === `${usual}` ? [] : own)];
    const address = new URL(location.href);
    address.search = `${new URLSearchParams(all)}`;
    try {
      if (`${all}` !== `${parameters()}`) {
        history.replaceState(history.state, '', address);
      }
    } catch {
      // A page in a sandboxed frame may not change its address, and filters all the same.
    }
  };
  const view = new HistogramView({
    source,
    view: saveView(state),
    folded: true,
    onViewChange: writeAddress
  });
  // Back leads to another section, and the selection stays as it is on screen.
  window.addEventListener('popstate', writeAddress);
  marked.replaceChildren(view.node);
  if (unknown.length) {
    view.complain(
      `The link asks for what this chart lacks, so that is not applied: ${unknown.join('; ')}`
    );
  }
}

document.querySelectorAll(`[${PAGE_ATTRIBUTE}]`).forEach((marked, i) => {
  try {
    start(marked, `chart${i + 1}`);
  } catch (error) {
    // The picture stays, and the other histograms still start.
    reportError(error);
  }
});
