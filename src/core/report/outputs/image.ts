import { asText } from '../../json/values.js';
import type { MimeBundle } from '../../notebook/types.js';
import { escapeHtml } from '../markup.js';
import { bundleText, IMAGE_TYPE, imageAddress } from '../text/media.js';
import type { Representation } from './renderer.js';

function size(name: string, value: string): string {
  return /^\d+(\.\d+)?%?$/.test(value) ? ` ${name}="${value}"` : '';
}

export function renderImage({ type, value, bundle, metadata }: Representation): string {
  const { alt, needs_background: background } = metadata;
  const [width, height] = [metadata.width, metadata.height].map(asText);
  const description = typeof alt === 'string' ? alt : bundleText(bundle['text/plain'] ?? 'Image');
  // The style sheet keeps proportions on a narrow page, which overrides a height given alone.
  const style = !width && Number(height) ? ` style="height:${Number(height)}px"` : '';
  return (
    `<img class="slotbook-image${background === 'dark' ? ' slotbook-on-dark' : ''}"` +
    ` alt="${escapeHtml(description)}"${size('width', width)}${size('height', height)}${style}` +
    ` src="${imageAddress(type, value)}">`
  );
}

/** The picture that an interactive output brought along, if any. */
export function pictureOf(bundle: MimeBundle): string | undefined {
  const type = Object.keys(bundle).find(key => IMAGE_TYPE.test(key));
  return type && renderImage({ type, value: bundle[type], bundle, metadata: { alt: 'Chart' } });
}
