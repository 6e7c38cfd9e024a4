import type { TemplateSource } from './source.js';

/** What a list shows of one template. Until its file is read, the title is the file's name. */
export interface CatalogueEntry {
  readonly id: string;
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly error?: string;
  /** The template's text, in lower case. */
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

/** The entries that hold every word of `query`: matches in the title first, in the text last. */
export function search(entries: readonly CatalogueEntry[], query: string): CatalogueEntry[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const tiers: CatalogueEntry[][] = [[], [], []];
  for (const entry of entries) {
    const places = [
      entry.title.toLowerCase(),
      `${entry.description}\n${entry.path}`.toLowerCase(),
      entry.text
    ];
    const found = words.map(word => places.findIndex(place => place.includes(word)));
    if (!found.includes(-1)) {
      tiers[Math.max(0, ...found)].push(entry);
    }
  }
  return tiers.flat();
}
