/** From the lines that a cell spans to its type, source and metadata. */
import { excerptFrom, excerptOfLines, type Excerpt } from '../../text/excerpt.js';
import { section } from '../metadata.js';
import type { Cell, Metadata } from '../types.js';
import { LANGUAGES } from './languages.js';
import { uncomment } from './lines.js';
import { LineReader } from './magics.js';
import { QuoteTracker } from './quotes.js';
import type { ScriptStyle } from './style.js';

export interface ScriptCell extends Excerpt {
  cell_type: Cell['cell_type'];
  metadata: Metadata;
  /** The line of the cell's marker, from 1, if it has one. */
  markerLine?: number;
}

/** A cell's lines, from index `from` up to `to`, without its markers. */
export interface CellLines {
  from: number;
  to: number;
  type: Cell['cell_type'];
  /** What the marker before `from` says. Undefined when there is no marker. */
  options?: Metadata;
}

/** A cell can be live code in the notebook, in the script, or in both. */
export function isActive(where: 'py' | 'ipynb', options: Metadata, otherwise = true): boolean {
  if (section(options, 'run_control').frozen === true) {
    return where === 'ipynb';
  }
  const tags = Array.isArray(options.tags) ? options.tags.map(String) : [];
  const tag = tags.find(name => name.startsWith('active-'));
  if (tag) {
    return tag.split('-').includes(where);
  }
  return 'active' in options ? String(options.active).split(/[.,]/).includes(where) : otherwise;
}

export function declaredType({ cell_type }: Metadata = {}): Cell['cell_type'] {
  if (cell_type === undefined) {
    return 'code';
  }
  return cell_type === 'code' || cell_type === 'markdown' ? cell_type : 'raw';
}

export function quoteTrackerFor({ language }: Metadata = {}): QuoteTracker {
  return new QuoteTracker(typeof language === 'string' && language ? language : undefined);
}

/** The inside of a cell that is one triple-quoted string, which is another way to write text. */
function insideQuotes(written: string[], from: number): Excerpt | undefined {
  const first = written.findIndex(line => /\S/.test(line));
  const opening = /^\s*[rR]?("""|''')/.exec(written[first] ?? '');
  if (!opening) {
    return undefined;
  }
  const rest = written.slice(first).join('\n').slice(opening[0].length).trimEnd();
  if (!rest.endsWith(opening[1])) {
    return undefined;
  }
  const ownLine = rest[0] === '\n';
  const source = rest.slice(ownLine ? 1 : 0, -3).replace(/\n\n?$/, '');
  return excerptFrom(source, from + first + (ownLine ? 2 : 1), ownLine ? [] : [opening[0].length]);
}

function readContent(written: string[], block: CellLines, style: ScriptStyle): Excerpt {
  const { from, type, options = {} } = block;
  const quoted = !isActive('py', options, type === 'code') && insideQuotes(written, from);
  if (quoted) {
    return quoted;
  }
  const isForeign =
    !('active' in options) && options.language && options.language !== style.language;
  if (!isActive('py', options) || isForeign) {
    return excerptOfLines(written.map(uncomment), written, from);
  }
  const percent = style.format === 'percent';
  // A raw cell that is live code in the script was not commented out.
  const isLive = percent && type === 'raw' && !('cell_type' in options);
  const reader = new LineReader({
    kind: type === 'code' ? 'code' : isLive ? 'live' : 'text',
    magics: style.magics,
    byHand: style.byHand,
    marked: percent || block.options !== undefined
  });
  return excerptOfLines(
    written.map(line => reader.take(line)),
    written,
    from
  );
}

/** Puts back the `%%bash` that `language="bash"` stands for. */
function withCellMagic(cell: ScriptCell, style: ScriptStyle): ScriptCell {
  const { language, ...others } = cell.metadata;
  if (!language || language === style.language) {
    return { ...cell, metadata: others };
  }
  if (
    typeof language !== 'string' ||
    !(LANGUAGES.has(language) || style.cellMagics.includes(language))
  ) {
    return cell;
  }
  const { magic_args, ...metadata } = others;
  return {
    ...cell,
    metadata,
    source: `%%${language}${magic_args === undefined ? '' : ` ${magic_args}`}\n${cell.source}`,
    origins: [{ line: cell.origins[0].line - 1, shift: 0 }, ...cell.origins]
  };
}

export function readCell(lines: string[], block: CellLines, style: ScriptStyle): ScriptCell {
  const content = readContent(lines.slice(block.from, block.to), block, style);
  if (!block.options) {
    return { cell_type: block.type, metadata: {}, ...content };
  }
  // A text file cannot vouch for itself, so `trusted` goes.
  const { cell_type, trusted, ...metadata } = block.options;
  const mayBeRaw = style.format === 'percent' ? cell_type === undefined : block.type === 'code';
  const isRaw = mayBeRaw && !isActive('ipynb', metadata);
  if (isRaw && metadata.active === '') {
    delete metadata.active;
  }
  if (Array.isArray(metadata.tags)) {
    metadata.tags = [...new Set(metadata.tags)];
  }
  const cell = {
    cell_type: isRaw ? 'raw' : block.type,
    metadata,
    markerLine: block.from,
    ...content
  };
  return 'language' in metadata ? withCellMagic(cell, style) : cell;
}
