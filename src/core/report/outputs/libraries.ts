/** Libraries that one output loads for the others. In a page, each frame needs its own copy. */
import { bundleOf, textAt, type Cell, type Output } from '../../notebook/types.js';
import { escapeHtml } from '../markup.js';

export interface FrameLibrary {
  name: string;
  /** Matches the HTML of an output that needs it. */
  users: RegExp;
  html: string;
  isRemote: boolean;
}

const BOKEH_LOADER = 'application/vnd.bokehjs_load.v0+json';
const ITABLES_LOADER = /\bwindow\._itables_\w+ = injectModule\(/;

export const JAVASCRIPT = 'application/javascript';

export function scriptElement(source: string): string {
  return `<script>${source.replace(/<(\/script|!--)/gi, '\\x3C$1')}</script>`;
}

/** Bokeh's loader either lists the files to download or holds the library itself. */
function bokehLibrary(loader: string): FrameLibrary {
  const list = /\bjs_urls = \[([^\]]*)\]/.exec(loader)?.[1] ?? '';
  const addresses = list.match(/https?:[^"\s]+/g) ?? [];
  // Plain elements, since a plot gives up if the library is not there within a second.
  const html = addresses.map(address => `<script src="${escapeHtml(address)}"></script>`).join('');
  return {
    name: 'bokeh',
    users: /\bBokeh\b/,
    html: html || scriptElement(loader),
    isRemote: !!html
  };
}

/** The libraries that the outputs of these cells load, in order. */
export function findLibraries(cells: readonly Cell[]): FrameLibrary[] {
  return cells
    .flatMap(cell => (cell.cell_type === 'code' ? cell.outputs.map(bundleOf) : []))
    .flatMap(bundle => {
      if (BOKEH_LOADER in bundle) {
        return bokehLibrary(textAt(bundle, JAVASCRIPT));
      }
      const html = textAt(bundle, 'text/html');
      return ITABLES_LOADER.test(html)
        ? { name: 'itables', users: /\bwindow\._itables_/, html, isRemote: false }
        : [];
    });
}

/** Whether an output only loads a library, and so has nothing to show. */
export function isLoader(output: Output): boolean {
  const bundle = bundleOf(output);
  const html = textAt(bundle, 'text/html');
  return (
    BOKEH_LOADER in bundle ||
    html.includes('class="bk-notebook-logo"') ||
    ITABLES_LOADER.test(html) ||
    (html.includes('set_or_remove_dark_class()') && !html.includes('<table')) ||
    (/^\s*<script[^<>]*>\s*window\.PlotlyConfig =/.test(html) &&
      !html.includes('plotly-graph-div"'))
  );
}
