/** The YAML between two lines of dashes with which a notebook for Quarto or MyST opens. */
import { isRecord } from '../../json/values.js';
import type { CellText } from '../coda-signs.js';
import { section, without } from '../metadata.js';
import { joinText, type Metadata } from '../types.js';
import { readEntries } from './entries.js';

const BLOCK =
  /^\s*---[ \t]*\r?\n((?:#.*\r?\n)*[a-z][\w-]*:[^]*?)\r?\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;

/** Further down, a raw cell may be YAML that is meant to be read. */
const KNOWN_KEY = /^(?:title|subtitle|author|format|execute|jupyter):/m;

export interface FrontMatter {
  /** The index of its cell. */
  index: number;
  entries: Metadata;
  /** What the cell has below it. */
  rest: string;
}

export function findFrontMatter(cells: readonly CellText[]): FrontMatter[] {
  const first = cells.findIndex(({ source }) => joinText(source).trim());
  return cells.flatMap(({ cell_type: type, source }, index) => {
    const mayBe = type === 'raw' || (type === 'markdown' && index === first);
    const block = mayBe ? BLOCK.exec(joinText(source)) : null;
    if (!block || (index !== first && !KNOWN_KEY.test(block[1]))) {
      return [];
    }
    const rest = joinText(source).slice(block[0].length);
    return { index, entries: readEntries(block[1].split(/\r?\n/)), rest };
  });
}

/** The entries of all front matter. Of two for one key, the first counts. */
export function frontMatterOf(cells: readonly CellText[]): Metadata {
  return Object.assign(
    {},
    ...findFrontMatter(cells)
      .reverse()
      .map(({ entries }) => entries)
  );
}

const textOf = (value: unknown) => (typeof value === 'string' && value.trim()) || undefined;

function nameOf(author: unknown): string | undefined {
  const name = isRecord(author) ? author.name : author;
  return isRecord(name)
    ? textOf(name.literal ?? [name.given, name.family].filter(textOf).join(' '))
    : textOf(name);
}

/** The title, subtitle, author and date of the front matter, as a report's options have them. */
export function titlesInFrontMatter(cells: readonly CellText[]): Record<string, string> {
  const { title, subtitle, author, authors = author, date } = frontMatterOf(cells);
  const titles = {
    title: textOf(title),
    subtitle: textOf(subtitle),
    author: textOf([authors].flat().map(nameOf).filter(Boolean).join(', ')),
    date: textOf(date)?.replace(/^(?:now|last-modified)$/, 'today')
  };
  return without(titles, []) as Record<string, string>;
}

/** A notebook's metadata with what its front matter says. Remembered report options come first. */
export function withFrontMatter(metadata: Metadata, cells: readonly CellText[]): Metadata {
  const { author, date, ...titles } = titlesInFrontMatter(cells);
  const slotbook = section(metadata, 'slotbook');
  const { report = {} } = slotbook;
  return {
    ...metadata,
    ...titles,
    ...(author && { authors: [{ name: author }] }),
    ...(date && isRecord(report) && { slotbook: { ...slotbook, report: { date, ...report } } })
  };
}
