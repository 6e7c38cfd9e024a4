/** Quarto's `#|` options, which become the tags that say the same. */
import { asText } from '../../json/values.js';
import { linesOf, type CellText } from '../coda-signs.js';
import { section } from '../metadata.js';
import { tagsOf } from '../tags.js';
import type { Metadata } from '../types.js';
import { readEntries } from './entries.js';
import { frontMatterOf } from './front-matter.js';
import { OPTION_MARK, optionLineCount } from './option-lines.js';

/** The tags for each option when it is false. */
const SWITCHES: Record<string, string[]> = {
  include: ['remove-cell'],
  echo: ['remove-input'],
  output: ['remove-output'],
  warning: ['remove-stderr'],
  eval: ['skip-execution', 'remove-output']
};

/** Any other value counts as false, since a slip must not publish what was to be hidden. */
const ON = /^(?:true|yes|on|asis|fenced)$/i;
const PLAIN = /^(?:true|yes|on|false|no|off)$/i;

type Tagged = CellText & { metadata: Metadata };

function ownOptions(cell: CellText): Metadata {
  const lines = cell.cell_type === 'code' ? linesOf(cell) : [];
  const count = optionLineCount(lines);
  const options = lines.slice(0, count).map(line => line.replace(OPTION_MARK, ''));
  // Options may all be indented alike.
  const indent = options.find(line => line.trim())?.search(/\S/);
  return count ? readEntries(options.map(line => line.slice(indent))) : {};
}

/** What the front matter sets for every cell. */
function defaultOptions(cells: readonly CellText[]): Metadata {
  const matter = frontMatterOf(cells);
  const html = section(section(matter, 'format'), 'html');
  return { ...matter, ...section(matter, 'execute'), ...html, ...section(html, 'execute') };
}

function withTags<Cell extends Tagged>(cell: Cell, added: string[]): Cell {
  const tags = [...new Set([...tagsOf(cell), ...added])];
  return added.length ? { ...cell, metadata: { ...cell.metadata, tags } } : cell;
}

const listedTags = ({ tags = [] }: Metadata): string[] => [tags].flat().map(asText).filter(Boolean);

/** The cell with the tags of its `#| tags`, such as `parameters`. */
export function withListedTags<Cell extends Tagged>(cell: Cell): Cell {
  return withTags(cell, listedTags(ownOptions(cell)));
}

/** The cells, one for one, with the tags that their options and the front matter stand for. */
export function withQuartoTags<Cell extends Tagged>(cells: readonly Cell[]): Cell[] {
  const defaults = defaultOptions(cells);
  return cells.map(cell => {
    const own = ownOptions(cell);
    const options = cell.cell_type === 'code' ? { ...defaults, ...own } : {};
    const isOff = (name: string) => name in options && !ON.test(asText(options[name]));
    const tags = Object.keys(SWITCHES).flatMap(name => (isOff(name) ? SWITCHES[name] : []));
    return withTags(cell, [...listedTags(own), ...tags]);
  });
}

/** A code cell's source below its options. */
export function withoutOptions(cell: CellText): string {
  const lines = linesOf(cell);
  return lines
    .slice(optionLineCount(lines))
    .join('\n')
    .replace(/^\s*\n/, '');
}

export const hasOptions = (cell: CellText): boolean =>
  cell.cell_type === 'code' && optionLineCount(linesOf(cell)) > 0;

/** One warning for all the options of these cells that have no effect here, if there are any. */
export function optionsWarning(cells: readonly CellText[]): string | undefined {
  const all = [section(frontMatterOf(cells), 'execute'), ...cells.map(ownOptions)];
  const names = all.flatMap(Object.entries).flatMap(([name, value]) => {
    if (Object.hasOwn(SWITCHES, name)) {
      const text = asText(value).slice(0, 20);
      const reading = ON.test(text) ? 'true' : 'false';
      return PLAIN.test(text) ? [] : `${name}: ${text} (taken as ${reading})`;
    }
    return name === 'tags' ? [] : name;
  });
  return names.length
    ? `Slotbook does not follow these options of Quarto's: ${[...new Set(names)].sort().join(', ')}.`
    : undefined;
}
