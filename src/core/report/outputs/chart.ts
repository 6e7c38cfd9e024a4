/** Plotly and Vega charts are data, which the makers' own builds draw in the page. */
import { CHART_SCRIPT } from '../../../generated/report-page.js';
import { SlotbookError } from '../../errors.js';
import { asText, isRecord } from '../../json/values.js';
import type { MimeBundle } from '../../notebook/types.js';
import type { Draft } from '../draft.js';
import { jsonElement, placeholder } from '../markup.js';
import { pictureOf } from './image.js';

export type ChartKind = 'plotly' | 'vega' | 'vega-lite';

/** What Plotly's cartesian build draws, at a third of the size of the whole. */
const CARTESIAN =
  /^(bar|box|contour|heatmap|histogram(2d(contour)?)?|image|pie|scatter(ternary)?|violin)$/;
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
  if (types.some(type => MAP.test(type) && !/^(heat|tree)map$/.test(type))) {
    allowNetwork('A Plotly map', draft);
  } else if (LINKED.test(JSON.stringify(images))) {
    allowNetwork('A Plotly chart with a linked image', draft);
  }
  if (!types.every(type => CARTESIAN.test(type))) {
    draft.libraries.set('plotly', (await import('../../../generated/report-plotly.js')).LIBRARY);
  } else if (!draft.libraries.has('plotly')) {
    const { LIBRARY } = await import('../../../generated/report-plotly-cartesian.js');
    draft.libraries.set('plotly', LIBRARY);
  }
}

async function prepareVega(spec: Record<string, unknown>, draft: Draft): Promise<void> {
  // Rows may have a column that is called "url", which links nothing by itself.
  const outline = JSON.stringify(spec, (key, value) =>
    key === 'datasets' || key === 'values' ? undefined : value
  );
  if (/"url":(?!"data:)/.test(outline)) {
    allowNetwork('A Vega chart with linked data', draft);
  }
  draft.libraries.set('vega', (await import('../../../generated/report-vega.js')).LIBRARY);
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
  bundle: MimeBundle,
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
    `${jsonElement(spec)}<noscript>${still}</noscript></div>`
  );
}
