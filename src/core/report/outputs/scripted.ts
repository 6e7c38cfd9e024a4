/** HTML and JavaScript outputs, where trust decides what runs. */
import { SlotbookError } from '../../errors.js';
import { bundleOf, textAt, type Output } from '../../notebook/types.js';
import type { Draft } from '../draft.js';
import { bundleText, IMAGE_TYPE } from '../text/media.js';
import { renderHtml } from '../text/rich-text.js';
import { chartInHtml } from './chart-html.js';
import { renderChart } from './chart.js';
import { renderFrame } from './frame.js';
import { renderImage } from './image.js';
import { JAVASCRIPT, scriptElement } from './libraries.js';
import type { Representation } from './renderer.js';

const ACTIVE = /<(script|iframe|object|embed|canvas)\b/i;
/** As matplotlib's `to_jshtml` writes it. */
const FIRST_FRAME = /\bframes\[0\] = "data:(image\/(?:png|jpeg|svg\+xml));base64,([^"]*)"/;
/** folium's advice to its author, which lies beneath the map. */
const TRUST_ADVICE = /<span\b[^<>]*>Make this Notebook Trusted[^<]*<\/span>/g;
const LIBRARY_SIZE = 50_000;
const NEEDS_TRUST = 'An output needs its own script, which runs only in a trusted export.';

/** How a script reaches the place of its own output. */
const DRAWS = /\b(?:element|currentScript|document\.write)\b/;
const UNSEEN = /<(script|style|noscript)\b[^]*?<\/\1\s*>|<(?:link|meta)\b[^<>]*>|<!--[^]*?-->/gi;

/** Whether an output is a script with no place of its own to draw in. */
export function isSetUp(output: Output): boolean {
  const bundle = bundleOf(output);
  const html = textAt(bundle, 'text/html');
  const script = html + textAt(bundle, JAVASCRIPT);
  const isScript = JAVASCRIPT in bundle || /<script\b/i.test(html);
  const hasOthers = Object.keys(bundle).some(
    type => !/^text\/(plain|html)$|javascript$|_load\b/.test(type)
  );
  // A whole library uses every word.
  const draws = script.length < LIBRARY_SIZE && DRAWS.test(script);
  return isScript && !hasOthers && !draws && !html.replace(UNSEEN, '').trim();
}

/** A script often draws into the output before it, so the two must share a frame. */
export function joinScripts(outputs: readonly Output[]): Output[] {
  const joined: Output[] = [];
  for (const output of outputs) {
    const [bundle, before] = [bundleOf(output), bundleOf(joined.at(-1))];
    if (JAVASCRIPT in bundle && !('text/html' in bundle) && 'text/html' in before) {
      const html = textAt(before, 'text/html') + scriptElement(textAt(bundle, JAVASCRIPT));
      joined.pop();
      joined.push({ output_type: 'display_data', data: { 'text/html': html }, metadata: {} });
    } else {
      joined.push(output);
    }
  }
  return joined;
}

export async function renderHtmlOutput(
  { value, bundle }: Representation,
  draft: Draft
): Promise<string> {
  const source = bundleText(value).replace(TRUST_ADVICE, '');
  if (!ACTIVE.test(source)) {
    return renderHtml(source, draft);
  }
  const chart = chartInHtml(source);
  if (chart) {
    const drawn = await renderChart(
      chart.kind,
      chart.spec,
      { bundle, embedding: chart.embedding },
      draft
    );
    return (await renderHtml(source, draft)) + drawn;
  }
  if (draft.options.trust) {
    return renderFrame(source, draft);
  }
  const [, type, frame] = FIRST_FRAME.exec(source) ?? [];
  if (frame) {
    draft.warn('An animation is shown as its first frame. It plays in a trusted export.');
    const metadata = { alt: 'The first frame of an animation' };
    return renderImage({ type, value: frame.replaceAll('\\', ''), bundle, metadata });
  }
  const hasPicture = Object.keys(bundle).some(type => IMAGE_TYPE.test(type));
  // A whole page within a frame, as folium gives, is drawn by its scripts.
  const html =
    hasPicture || /^(?:\s*<div\b[^<>]*>)*\s*<iframe srcdoc=/.test(source)
      ? ''
      : await renderHtml(source, draft);
  if (!html) {
    throw new SlotbookError(NEEDS_TRUST);
  }
  if (/<script\b/i.test(source)) {
    draft.warn('An output is shown without its script, which runs only in a trusted export.');
  }
  return html;
}

export function renderJavaScript({ value }: Representation, draft: Draft): string {
  if (!draft.options.trust) {
    throw new SlotbookError(NEEDS_TRUST);
  }
  // JupyterLab gives such a script its output's node as `element`.
  const script = scriptElement(`var element = document.body;\n${bundleText(value)}`);
  return renderFrame(`<body>${script}`, draft);
}
