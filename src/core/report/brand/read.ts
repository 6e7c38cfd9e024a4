import { messageOf, SlotbookError } from '../../errors.js';
import { asText, isRecord } from '../../json/values.js';
import { dataOf, parseYaml } from '../../json/yaml.js';
import { section } from '../../notebook/metadata.js';
import type { Metadata } from '../../notebook/types.js';
import { FileError } from '../../text/file-error.js';
import { Lines } from '../../text/lines.js';
import { escapeHtml } from '../markup.js';
import type { BrandFile } from '../options.js';
import { imageBytesAddress } from '../text/media.js';
import { BrandColours } from './colours.js';
import { typographyStyle } from './fonts.js';

export interface Brand {
  /** To follow the page's own style sheet. */
  css: string;
  /** HTML for the top of the page. */
  logo: string;
}

function parse({ name, text }: BrandFile): Metadata {
  const complain = (reason: string, offset = 0, code?: 'syntax'): never => {
    const sentence = code ? `This is not YAML. ${reason}.` : `The brand ${reason}.`;
    throw new FileError(name, sentence, new Lines(text).placeOf(offset));
  };
  const brand = dataOf(parseYaml(text, complain), complain) ?? {};
  return isRecord(brand) ? brand : complain('must be a mapping, with keys such as "color"');
}

async function renderLogo(
  brand: Metadata,
  read: BrandFile['read'],
  warn: (message: string) => void
): Promise<string> {
  const sizes = section(brand, 'logo');
  const images = section(sizes, 'images');
  const { name } = section(brand, 'meta');
  const owner = asText(isRecord(name) ? (name.full ?? name.short) : name);

  async function image(given: unknown, scheme: string): Promise<string> {
    const named = typeof given === 'string' && Object.hasOwn(images, given) ? images[given] : given;
    const { path, alt } = isRecord(named) ? named : { path: named, alt: undefined };
    try {
      const address = imageBytesAddress(await read(asText(path)));
      const label = escapeHtml(asText(alt) || owner || 'Logo');
      return `<img class="slotbook-logo${scheme}" alt="${label}" src="${address}">`;
    } catch (error) {
      warn(`The logo ${asText(path)} is not shown. ${messageOf(error)}`);
      return '';
    }
  }

  const whole =
    isRecord(brand.logo) && !['path', 'light', 'dark'].some(key => key in sizes)
      ? undefined
      : brand.logo;
  const chosen = whole ?? sizes.medium ?? sizes.small ?? sizes.large;
  if (!isRecord(chosen) || 'path' in chosen) {
    return chosen ? image(chosen, '') : '';
  }
  const { light, dark } = chosen;
  return light && dark
    ? (await image(light, ' slotbook-for-light')) + (await image(dark, ' slotbook-for-dark'))
    : image(light ?? dark, light ? '' : ' slotbook-on-dark');
}

export async function readBrand(file: BrandFile, tell: (message: string) => void): Promise<Brand> {
  const brand = parse(file);
  const problems = new Set<string>();
  const warn = (message: string): void => void problems.add(`${file.name}: ${message}`);
  const read: BrandFile['read'] = async path => {
    if (/^(?:[/\\]|[a-z]+:)/i.test(path)) {
      throw new SlotbookError('Nothing is fetched: give a path from the folder of the brand.');
    }
    return file.read(path);
  };
  const colours = new BrandColours(section(brand, 'color'), warn);
  const typography = await typographyStyle(section(brand, 'typography'), colours, read, warn);
  const styled = { css: colours.style() + typography, logo: await renderLogo(brand, read, warn) };
  problems.forEach(problem => tell(problem));
  return styled;
}
