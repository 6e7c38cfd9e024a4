/** A page's logo, colours and fonts from a `_brand.yml`, the format that Quarto and Shiny read. */
import type { BrandFile, ReportOptions } from '../options.js';
import type { Brand } from './read.js';

export type { Brand };

/** A place that a host can look into, by paths from the notebook's folder. */
export interface BrandPlace {
  /** How many folders above the notebook's are still in the workspace. */
  depth: number;
  list(folder: string): Promise<string[]>;
  open(path: string): Promise<BrandFile>;
}

const FILES = ['_brand.yml', '_brand.yaml'];
const FOLDERS = ['_brand', 'brand'];

/** The nearest brand: beside the notebook, then above it. It may be in a folder of its own. */
export async function nearestBrand(place: BrandPlace): Promise<BrandFile | undefined> {
  for (let up = 0; up <= place.depth; up++) {
    const base = '../'.repeat(up);
    const names = await place.list(base);
    for (const folder of ['', ...FOLDERS.filter(name => names.includes(name))]) {
      const inside = folder ? await place.list(base + folder) : names;
      const name = FILES.find(file => inside.includes(file));
      if (name) {
        return place.open(`${base}${folder && `${folder}/`}${name}`);
      }
    }
  }
  return undefined;
}

/** Nothing is fetched. A part that cannot be used is a warning, and a damaged file an error. */
export async function loadBrand(
  { findBrand }: Pick<ReportOptions, 'findBrand'>,
  warn: (message: string) => void
): Promise<Brand> {
  const file = await findBrand?.();
  return file ? (await import('./read.js')).readBrand(file, warn) : { css: '', logo: '' };
}
