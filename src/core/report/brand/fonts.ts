/** A brand's typography. Font files are embedded, and other fonts are the reader's own. */
import { messageOf, SlotbookError } from '../../errors.js';
import { asText, isRecord } from '../../json/values.js';
import type { Metadata } from '../../notebook/types.js';
import type { BrandFile } from '../options.js';
import { binaryText } from '../../text/binary.js';
import type { BrandColours } from './colours.js';

/** WOFF, WOFF2, OpenType and TrueType. */
const FONT_SIGNATURE = /^(?:wOF[F2]|OTTO|true|\0\x01\0\0)/; // eslint-disable-line no-control-regex
const GENERIC = /^(?:serif|sans-serif|monospace|system-ui|ui-[a-z-]+)$/;
const WEIGHTS =
  'thin,extra-light ultra-light,light,normal regular,medium,semi-bold demi-bold,bold,extra-bold ultra-bold,black'.split(
    ','
  );

function familyValue(family: string): string {
  const escaped = family.replace(
    /[^\p{L}\p{N} _-]/gu,
    sign => `\\${sign.codePointAt(0)!.toString(16)} `
  );
  return GENERIC.test(family) ? family : `"${escaped}"`;
}

/** A number, a name such as `semi-bold`, or a variable font's range such as `300..700`. */
function weightValue(weight: unknown): string | undefined {
  const text = asText(weight);
  const named = WEIGHTS.findIndex(names => names.split(' ').includes(text));
  const numbers = /^\d{3}(?:\.\.\d{3})?$/.test(text) ? text.replace('..', ' ') : undefined;
  return named < 0 ? numbers : String(100 * (named + 1));
}

function rule(selector: string, declarations: Record<string, string | undefined>): string {
  const given = Object.entries(declarations).filter(([, value]) => value);
  return given.length ? `${selector}{${given.map(pair => pair.join(':')).join(';')}}` : '';
}

async function fontFace(family: string, file: Metadata, read: BrandFile['read']): Promise<string> {
  const binary = binaryText(await read(asText(file.path)));
  // Judged by content, so that a path to a file of secrets does not publish it.
  if (!FONT_SIGNATURE.test(binary)) {
    throw new SlotbookError('The file is not a font.');
  }
  return rule('@font-face', {
    'font-family': familyValue(family),
    'font-weight': weightValue(file.weight),
    'font-style': file.style === 'italic' ? 'italic' : undefined,
    src: `url(data:font/woff2;base64,${btoa(binary)})`
  });
}

async function fontFaces(
  fonts: Metadata[],
  read: BrandFile['read'],
  warn: (message: string) => void
): Promise<string> {
  let css = '';
  const remote = fonts.filter(({ source }) => source === 'google' || source === 'bunny');
  if (remote.length) {
    const names = [...new Set(remote.map(({ family }) => asText(family)))].join(', ');
    warn(
      `Fonts are not fetched, so ${names} will show only where installed. To embed a font, list its files with "source: file".`
    );
  }
  for (const { family, files } of fonts) {
    for (const entry of Array.isArray(files) ? files : []) {
      const file = isRecord(entry) ? entry : { path: entry };
      css += await fontFace(asText(family), file, read).catch(error => {
        warn(`The font ${asText(file.path)} is not embedded. ${messageOf(error)}`);
        return '';
      });
    }
  }
  return css;
}

export async function typographyStyle(
  typography: Metadata,
  colours: BrandColours,
  read: BrandFile['read'],
  warn: (message: string) => void
): Promise<string> {
  const [base, headings, monospace, link] = ['base', 'headings', 'monospace', 'link'].map(key => {
    const value = typography[key];
    return isRecord(value) ? value : { family: value };
  });
  const used = [base, headings, monospace].map(({ family }) => asText(family));
  const fonts = [typography.fonts]
    .flat()
    .filter(isRecord)
    .filter(({ family }) => used.includes(asText(family)));
  const stack = ({ family }: Metadata, fallback: string) =>
    family ? `${familyValue(asText(family))},var(${fallback})` : undefined;
  const setting = (key: string, { weight, color, 'line-height': height }: Metadata) => ({
    'font-weight': weightValue(weight),
    'line-height': typeof height === 'number' ? String(height) : undefined,
    color: colours.text(`typography.${key}.color`, color)
  });
  return [
    await fontFaces(fonts, read, warn),
    rule(':root', { '--slotbook-font': stack(base, '--sans') }),
    rule('body', setting('base', base)),
    rule('h1,h2,h3,h4,h5,h6', {
      'font-family': stack(headings, '--sans'),
      ...setting('headings', headings)
    }),
    rule('code,kbd,pre', { 'font-family': stack(monospace, '--mono') }),
    rule(':where(main) a:where([href])', {
      ...setting('link', link),
      color: colours.text('typography.link.color', link.color) ?? colours.link()
    })
  ].join('');
}
