/** Puts images into the page, so that it needs neither files nor the network. */
import { messageOf, SlotbookError } from '../../errors.js';
import { isRecord } from '../../json/values.js';
import { decodeEscapes } from '../../notebook/traces.js';
import type { MimeBundle } from '../../notebook/types.js';
import { binaryText, toBase64 } from '../../text/binary.js';
import type { Draft } from '../draft.js';
import { attributeOf, placeholder, replaceInTurn } from '../markup.js';

export type Attachments = Record<string, MimeBundle>;

export const IMAGE_TYPE = /^image\/(svg\+xml|png|jpeg|gif|webp|avif|bmp)$/;

const SIGNATURES: [string, RegExp][] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF[^]{4}WEBP/],
  ['image/avif', /^[^]{4}ftypavi[fs]/],
  ['image/bmp', /^BM[^]{4}\0{4}/],
  ['image/svg+xml', /^(\xef\xbb\xbf)?\s*(<[?!][^]*)?<svg[\s>]/]
];

/** The text of a MIME bundle's entry, which may be stored as a list of lines. */
export function bundleText(value: unknown): string {
  const lines = [value].flat();
  if (lines.some(line => typeof line !== 'string')) {
    throw new SlotbookError('An output is damaged: its data is not text.');
  }
  return lines.join('');
}

/** A bundle's image as a data address. As an image, an SVG runs no script and fetches nothing. */
export function imageAddress(type: string, value: unknown): string {
  const text = bundleText(value);
  if (type === 'image/svg+xml' && text.includes('<')) {
    const svg = text.replace(/<svg\b[^<>]*/, tag =>
      /\sxmlns\s*=/.test(tag) ? tag : `<svg xmlns="http://www.w3.org/2000/svg"${tag.slice(4)}`
    );
    return `data:${type};base64,${toBase64(new TextEncoder().encode(svg.trim()))}`;
  }
  const base64 = text.replace(/\s/g, '');
  if (!base64 || /[^A-Za-z0-9+/=]/.test(base64)) {
    throw new SlotbookError(`An image is damaged: its ${type} data is not base64.`);
  }
  return `data:${type};base64,${base64}`;
}

function attachmentAddress(name: string, attachments: Attachments): string {
  const bundle = attachments[name] ?? attachments[decodeEscapes(name)];
  const type = isRecord(bundle) && Object.keys(bundle).find(key => IMAGE_TYPE.test(key));
  if (!type) {
    throw new SlotbookError('The cell has no such attachment.');
  }
  return imageAddress(type, bundle[type]);
}

async function fileAddress(path: string, { options: { readImage } }: Draft): Promise<string> {
  if (/^([/\\]|[a-z]+:)/i.test(path)) {
    throw new SlotbookError('Only a path from the folder of the notebook is followed.');
  }
  if (!readImage) {
    throw new SlotbookError('This export reads no files.');
  }
  return imageBytesAddress(await readImage(path));
}

/** An image file as a data address. */
export function imageBytesAddress(bytes: Uint8Array): string {
  const binary = binaryText(bytes);
  // Judged by content, so that a link to a file of secrets does not publish it.
  const type = SIGNATURES.find(([, signature]) => signature.test(binary.slice(0, 4096)))?.[0];
  if (!type) {
    throw new SlotbookError('The file is not an image.');
  }
  return `data:${type};base64,${btoa(binary)}`;
}

async function embed(tag: string, draft: Draft, attachments: Attachments): Promise<string> {
  const isImage = tag.startsWith('<img');
  const source = attributeOf(tag, 'src')?.trim();
  const described = isImage && attributeOf(tag, 'alt') === undefined;
  const complete = described ? tag.replace('<img', '<img alt=""') : tag;
  if (source === undefined) {
    return isImage ? draft.missing('An image is not shown: its address cannot be used.') : tag;
  }
  if (/^data:/i.test(source)) {
    return complete;
  }
  const name = `The ${isImage ? 'image' : 'recording'} ${decodeEscapes(source)}`;
  const refuse = (reason: string): string => {
    // The reason is for the author alone: it may name folders of their machine.
    draft.warn(`${name} is not shown. ${reason}`);
    const note = placeholder(`Not included: ${attributeOf(tag, 'alt') || decodeEscapes(source)}`);
    return isImage ? note : `${note}${tag.replace(/ src="[^"]*"/, ' hidden')}`;
  };
  if (/^(https?:|\/\/)/i.test(source)) {
    if (!draft.options.trust) {
      return refuse('It is remote, and only a trusted export uses the network.');
    }
    draft.needNetwork(name);
    return complete;
  }
  try {
    let address: string;
    if (source.startsWith('attachment:')) {
      address = attachmentAddress(source.slice('attachment:'.length), attachments);
    } else {
      const path = decodeEscapes(source.replace(/[?#].*/s, ''));
      const reading = draft.images.get(path) ?? fileAddress(path, draft);
      draft.images.set(path, reading);
      address = await reading;
    }
    return complete.replace(/ src="[^"]*"/, () => ` src="${address}"`);
  } catch (error) {
    return refuse(messageOf(error));
  }
}

/** Replaces every address in sanitised HTML that the browser would fetch. */
export function embedMedia(html: string, draft: Draft, attachments: Attachments): Promise<string> {
  const media = /<iframe\b[^<>]*>|<\/iframe>|<(?:img|audio|video|source)\b[^<>]*>/g;
  return replaceInTurn(html, media, async ([tag]) => {
    if (tag.startsWith('<iframe')) {
      const source = attributeOf(tag, 'src');
      return draft.missing(`An embedded page${source ? ` (${source})` : ''} is not shown.`);
    }
    return tag === '</iframe>' ? '' : embed(tag, draft, attachments);
  });
}
