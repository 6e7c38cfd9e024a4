/**
 * Altair, and Plotly's HTML renderers, wrap a chart's JSON in a script that downloads the library.
 * Taking the JSON out lets the chart be drawn offline, with none of that script run.
 */
import { isRecord } from '../../json/values.js';
import type { Span } from '../../text/edits.js';
import type { ChartKind } from './chart.js';

/** The leading arguments of a call that are JSON objects or lists, from `start` on. */
export function jsonArguments(script: string, start: number): (Span & { value: unknown })[] {
  const values = [];
  let depth = 0;
  let from = start;
  let inString = false;
  for (let index = start; index < script.length; index++) {
    const character = script[index];
    if (inString) {
      index += Number(character === '\\');
      inString = character !== '"';
    } else if (character === '{' || character === '[') {
      from = depth++ ? from : index;
    } else if (depth === 0 && !/[\s,]/.test(character)) {
      break;
    } else if ((character === '}' || character === ']') && --depth === 0) {
      try {
        values.push({ from, to: index + 1, value: JSON.parse(script.slice(from, index + 1)) });
      } catch {
        break;
      }
    } else {
      inString = character === '"';
    }
  }
  return values;
}

/** The arguments of the one call that `pattern` opens. Several calls are no single chart. */
function argumentsOf(html: string, pattern: RegExp): unknown[] {
  const [call, another] = html.matchAll(pattern);
  const found = call && !another ? jsonArguments(html, call.index + call[0].length) : [];
  return found.map(({ value }) => value);
}

export function chartInHtml(
  html: string
): { kind: ChartKind; spec: unknown; embedding?: unknown } | undefined {
  const [data, layout, config] = argumentsOf(html, /Plotly\.newPlot\(\s*"[\w-]+",/g);
  if (Array.isArray(data)) {
    const [frames] = argumentsOf(html, /Plotly\.addFrames\('[\w-]+',/g);
    return { kind: 'plotly', spec: { data, layout, config, frames } };
  }
  const [spec, options] = html.includes('altair-viz-') ? argumentsOf(html, /\}\)\((?=\{")/g) : [];
  if (isRecord(spec) && isRecord(options)) {
    return { kind: options.mode === 'vega' ? 'vega' : 'vega-lite', spec, embedding: options };
  }
  return undefined;
}
