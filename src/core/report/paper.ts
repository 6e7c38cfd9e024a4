/** The size of paper that a report asks for. */
import * as v from 'valibot';

/** In millimetres. */
const SIZES: Record<string, number[]> = { a4: [210, 297], letter: [215.9, 279.4], a3: [297, 420] };
/** Both sides, as in print.css. */
const MARGINS = 32;
const PIXELS_IN_MM = 96 / 25.4;

export const PAGES = ['A4', 'letter', 'A3'].flatMap(size => [size, `${size} landscape`]);

/** The name in `PAGES`, whatever its case. */
export const knownPage = (page: string): string | undefined =>
  PAGES.find(each => each.toLowerCase() === page.toLowerCase());

export const pageSize = v.custom<string>(
  given => typeof given === 'string' && !!knownPage(given),
  'A4, letter or A3, which may be followed by landscape'
);

/** `--paper-width` is that of the text in pixels, against which what is wide is fitted. */
export function paperStyle(page: string | undefined): string {
  if (!page) {
    return '';
  }
  const [size, turned] = page.toLowerCase().split(' ');
  const width = Math.floor((SIZES[size][turned ? 1 : 0] - MARGINS) * PIXELS_IN_MM);
  return `@page{size:${knownPage(page)}}:root{--paper-width:${width}}`;
}

/** The width of the text on a page's paper, in pixels. Without a size it is that on A4. */
export function paperWidthOf(html: string): number {
  return Number(/^<style>@page\{size:[\w ]+\}:root\{--paper-width:(\d+)/m.exec(html)?.[1] ?? 672);
}
