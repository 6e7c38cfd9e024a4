/** A cell's outputs as HTML. A new kind of output is one more entry in `RENDERERS`. */
import { only, SlotbookError } from '../../errors.js';
import { isRecord } from '../../json/values.js';
import { mergeStreams } from '../../notebook/quotes.js';
import { joinText, type Metadata, type MimeBundle, type Output } from '../../notebook/types.js';
import type { Draft } from '../draft.js';
import { diagramElement, embedDiagrams } from '../text/diagrams.js';
import { bundleText, IMAGE_TYPE } from '../text/media.js';
import { renderLatex, renderMarkdown } from '../text/rich-text.js';
import { renderTerminal } from '../text/terminal.js';
import { renderChart, type ChartKind } from './chart.js';
import { renderDownload } from './download.js';
import { renderImage } from './image.js';
import { renderJson } from './json.js';
import { isLoader } from './libraries.js';
import { isWidgetBar, withoutEarlyBars } from './progress.js';
import type { Renderer } from './renderer.js';
import { isSetUp, joinScripts, renderHtmlOutput, renderJavaScript } from './scripted.js';
import { renderWidget } from './widget.js';

const chart = (types: RegExp, kind: ChartKind): Renderer => ({
  types,
  render: ({ value, bundle, metadata }, draft) =>
    renderChart(kind, value, { bundle, embedding: metadata.embed_options }, draft)
});
const text = (
  types: RegExp,
  render: (text: string, draft: Draft) => Promise<string>
): Renderer => ({
  types,
  render: ({ value }, draft) => render(bundleText(value), draft)
});

/** In JupyterLab's order of preference. Plain text is the last resort, and is not listed. */
const RENDERERS: Renderer[] = [
  {
    types: /^application\/vnd\.slotbook\.histogram\+json$/,
    render: async (shown, draft) => (await import('./histogram.js')).renderHistogram(shown, draft)
  },
  { types: /^application\/vnd\.slotbook\.download\+json$/, render: renderDownload },
  chart(/^application\/vnd\.plotly\.v1\+json$/, 'plotly'),
  chart(/^application\/vnd\.vegalite\.v\d+[.+]json$/, 'vega-lite'),
  chart(/^application\/vnd\.vega\.v\d+[.+]json$/, 'vega'),
  {
    types: /^application\/vnd\.jupyter\.widget-view\+json$/,
    render: ({ value }, draft) => renderWidget(value, draft, renderOutputs)
  },
  { types: /^application\/json$/, render: renderJson },
  { types: /^text\/html$/, render: renderHtmlOutput },
  text(/^text\/markdown$/, renderMarkdown),
  text(/^text\/vnd\.mermaid$/, (source, draft) => embedDiagrams(diagramElement(source), draft)),
  text(/^text\/latex$/, renderLatex),
  { types: /^image\/svg\+xml$/, render: renderImage },
  { types: IMAGE_TYPE, render: renderImage },
  { types: /^(application|text)\/javascript$/, render: renderJavaScript }
];

/** What scrapbook, papermill and Colab keep for other programs, which JupyterLab does not show. */
const ONLY_DATA =
  /^application\/(?:scrapbook\.|papermill\.record|vnd\.google\.colaboratory\.intrinsic)/;
/** Today's libraries may draw these otherwise than their own did, or not at all. */
const OLD_CHART = /^application\/vnd\.(?:vegalite\.v[123]|vega\.v[234])\b/;

async function renderBundle(bundle: MimeBundle, metadata: Metadata, draft: Draft): Promise<string> {
  const hasPicture = Object.keys(bundle).some(type => IMAGE_TYPE.test(type));
  const isPassedOver = (type: string): boolean =>
    type === 'text/plain' || ONLY_DATA.test(type) || (hasPicture && OLD_CHART.test(type));
  const untried = new Set(Object.keys(bundle).filter(type => !isPassedOver(type)));
  let problem: string | undefined;
  for (const renderer of RENDERERS) {
    for (const type of [...untried].filter(type => renderer.types.test(type))) {
      untried.delete(type);
      const own = metadata[type];
      const merged = isRecord(own) ? { ...metadata, ...own } : metadata;
      try {
        const shown = { type, value: bundle[type], bundle, metadata: merged };
        const html = await renderer.render(shown, draft);
        if (problem) {
          draft.warn(`${problem} Its ${type} form is shown instead.`);
        }
        return html;
      } catch (error) {
        const reason = only(SlotbookError, error).message;
        problem ??= reason;
      }
    }
  }
  if (isWidgetBar(bundle)) {
    // Without the widget's state, nothing tells how far it got.
    return '';
  }
  const plain = [bundle['text/plain']].flat().join('');
  // "<IPython.core.display.HTML object>" tells the reader nothing.
  const isUseful = !!plain.trim() && !/^<[^\n]*>$|^<\w[^\n]* object>\n/.test(plain);
  if (untried.size && !isUseful) {
    problem ??= `An output of type ${[...untried].join(', ')} cannot be shown in a report.`;
  }
  return (
    (problem ? draft.missing(problem) : '') + (isUseful || !problem ? renderTerminal(plain) : '')
  );
}

function renderOutput(output: Output, draft: Draft): string | Promise<string> {
  switch (output.output_type) {
    case 'stream':
      return renderTerminal(
        joinText(output.text),
        output.name === 'stderr' ? ' slotbook-stderr' : ''
      );
    case 'error':
      return renderTerminal(
        output.traceback.join('\n') || `${output.ename}: ${output.evalue}`,
        ' slotbook-error'
      );
    default:
      return renderBundle(output.data, output.metadata, draft);
  }
}

/** With no code above it, a placeholder for a script that would show nothing only puzzles. */
export function withoutSetUp(outputs: Output[], draft: Draft): Output[] {
  return draft.options.trust ? outputs : outputs.filter(output => !isSetUp(output));
}

export async function renderOutputs(outputs: readonly Output[], draft: Draft): Promise<string> {
  const visible = withoutEarlyBars(mergeStreams(outputs)).filter(output => !isLoader(output));
  let html = '';
  for (const output of draft.options.trust ? joinScripts(visible) : visible) {
    const content = await renderOutput(output, draft);
    html += content && `<div class="slotbook-output">${content}</div>`;
  }
  return html;
}
