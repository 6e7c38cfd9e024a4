/** Plotly and Vega charts are data, which the makers' own builds draw in the page. */
import { CARTESIAN_TRACES, CHART_SCRIPT, PLOTLY_TRACES } from '../../../generated/report-page.js';
import { quoted, SlotbookError } from '../../errors.js';
import { asText, isRecord } from '../../json/values.js';
import { section, without } from '../../notebook/metadata.js';
import type { MimeBundle } from '../../notebook/types.js';
import type { Draft } from '../draft.js';
import { jsonElement, placeholder } from '../markup.js';
import { pictureOf } from './image.js';
import { hasLinks } from './vega-links.js';

export type ChartKind = 'plotly' | 'vega' | 'vega-lite';

const MAP = /(geo|map|mapbox)$|^choropleth$/;
const LINKED = /"(url|source)":"(?!data:)/;

function listOf(value: unknown): Record<string, unknown>[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

async function preparePlotly(figure: Record<string, unknown>, draft: Draft): Promise<void> {
  const frames = listOf(figure.frames).flatMap(frame => listOf(frame.data));
  const traces = [...listOf(figure.data), ...frames];
  const types = traces.map(({ type = 'scatter' }) => asText(type));
  const images = listOf(isRecord(figure.layout) && figure.layout.images);
  const unknown = types.find(type => !PLOTLY_TRACES.includes(type));
  if (unknown !== undefined) {
    throw new SlotbookError(
      `A Plotly chart has a trace of type ${quoted(unknown)}, which a report cannot draw.`
    );
  }
  if (types.some(type => MAP.test(type) && !/^(heat|tree)map$/.test(type))) {
    allowNetwork('A Plotly map', draft);
  } else if (LINKED.test(JSON.stringify(images))) {
    allowNetwork('A Plotly chart with a linked image', draft);
  }
  // The cartesian build is a third of the size of the whole.
  if (!types.every(type => CARTESIAN_TRACES.includes(type))) {
    draft.libraries.set('plotly', (await import('../../../generated/report-plotly.js')).LIBRARY);
  } else if (!draft.libraries.has('plotly')) {
    const { LIBRARY } = await import('../../../generated/report-plotly-cartesian.js');
    draft.libraries.set('plotly', LIBRARY);
  }
}

async function prepareVega(spec: Record<string, unknown>, draft: Draft): Promise<void> {
  if (hasLinks(spec)) {
    allowNetwork('A Vega chart with linked data', draft);
  }
  draft.libraries.set('vega', (await import('../../../generated/report-vega.js')).LIBRARY);
}

/** Altair gives a locale to vega-embed, which would set it for every chart of the page. */
function withLocale(spec: Record<string, unknown>, embedding: unknown): Record<string, unknown> {
  const usermeta = section(spec, 'usermeta');
  const own = section(usermeta, 'embedOptions');
  const { formatLocale: number, timeFormatLocale: time } = {
    ...(embedding as object),
    ...own
  } as typeof own;
  if (!isRecord(number) && !isRecord(time)) {
    return spec;
  }
  const config = section(spec, 'config');
  const locale = {
    ...(isRecord(number) && { number }),
    ...(isRecord(time) && { time }),
    ...section(config, 'locale')
  };
  const embedOptions = without(own, ['formatLocale', 'timeFormatLocale']);
  return { ...spec, config: { ...config, locale }, usermeta: { ...usermeta, embedOptions } };
}

function allowNetwork(what: string, draft: Draft): void {
  if (!draft.options.trust) {
    throw new SlotbookError(`${what} needs the network, which only a trusted export uses.`);
  }
  draft.needNetwork(what);
}

export async function renderChart(
  kind: ChartKind,
  spec: unknown,
  { bundle, embedding }: { bundle: MimeBundle; embedding: unknown },
  draft: Draft
): Promise<string> {
  if (!isRecord(spec)) {
    throw new SlotbookError('A chart is damaged: its data is not a JSON object.');
  }
  await (kind === 'plotly' ? preparePlotly : prepareVega)(spec, draft);
  draft.scripts.add(CHART_SCRIPT);
  const still = pictureOf(bundle) ?? placeholder('This chart is drawn when scripts are on.');
  return (
    `<div class="slotbook-chart slotbook-paper" data-slotbook-chart="${kind}" tabindex="0">` +
    `${jsonElement(kind === 'plotly' ? spec : withLocale(spec, embedding))}<noscript>${still}</noscript></div>`
  );
}
