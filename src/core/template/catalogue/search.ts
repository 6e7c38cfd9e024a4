import type { TemplateSource } from './source.js';

/** What a list shows of one template. Until its file is read, the title is the file's name. */
export interface CatalogueEntry {
  readonly id: string;
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly error?: string;
  /** The template's text, as `foldText` gives it. */
  readonly text: string;
}

/** The templates of one source. */
export interface Shelf {
  readonly source: TemplateSource;
  readonly entries: readonly CatalogueEntry[];
  /** Why the source could not be listed. The entries are then those last seen. */
  readonly error?: string;
  /** True until every entry has been read once. */
  readonly loading: boolean;
}

/** Letters that Unicode does not take apart, as a keyboard without them spells them. */
const SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ'
};

/** Text as a search compares it: with no capitals and no accents. */
export function foldText(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[ßæœøłđıς]/g, letter => SPELLINGS[letter] ?? '');
}

/** The entries that hold every word of `query`: matches in the title first, in the text last. */
export function search(entries: readonly CatalogueEntry[], query: string): CatalogueEntry[] {
  const words = foldText(query).split(/\s+/).filter(Boolean);
  const tiers: CatalogueEntry[][] = [[], [], []];
  for (const entry of entries) {
    const places = [
      foldText(entry.title),
      foldText(`${entry.description}\n${entry.path}`),
      entry.text
    ];
    const found = words.map(word => places.findIndex(place => place.includes(word)));
    if (!found.includes(-1)) {
      tiers[Math.max(0, ...found)].push(entry);
    }
  }
  return tiers.flat();
}
