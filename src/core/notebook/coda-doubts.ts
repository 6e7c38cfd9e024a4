/** The places where a Coda may not be what its author meant. */
import { parseBlocks } from '../markdown/blocks.js';
import { findHeadings } from '../markdown/headings.js';
import { commentsOf, linesOf, type CellText } from './coda-signs.js';
import { isCodaEnd, isCodaTitle, mentionsCoda, namesCoda } from './coda-title.js';
import { readCodas, type CodaOptions } from './coda.js';
import { joinText } from './types.js';

export interface CodaDoubt {
  code: 'near-miss' | 'early-end' | 'split-cell';
  /** The cell's index, and the line within it, both from 0. */
  index: number;
  line: number;
  /** The heading or comment, as it is written. */
  text: string;
  message: string;
}

const MESSAGES: Record<CodaDoubt['code'], (text: string) => string> = {
  'near-miss': text =>
    `"${text}" does not open a Coda, so what follows it is exported. To open one, start a cell with "# Coda" or "# Coda: a subtitle".`,
  'early-end': text =>
    `The heading "${text}" ends the Coda, so what follows it is exported. If that is meant, put a Markdown cell "End of Coda" before it.`,
  'split-cell': text =>
    `"${text}" opens a Coda in the middle of a code cell, so all of that cell's outputs are left out. Split the cell there.`
};

const STARTS_WITH_WORD = /^[^\p{L}>]*codas?(?![\p{L}_])/iu;
/** A heading that Markdown does not take for one, as in a quotation or directly below a tag. */
const LIKE_HEADING = /^[\s>*+-]*#|<h[1-6]\b/i;
const EMPHASISED = /^\s*(?:[*_]+|<\w[^<>]*>)*coda/i;

function nearMissesInProse(source: string, lines: readonly string[]): number[] {
  const headings = new Map(findHeadings(source).map(({ line, text }) => [line, text]));
  const fenced = parseBlocks(source).flatMap(({ type, map }) =>
    type === 'fence' && map ? [map] : []
  );
  return [...lines.keys()].filter(line => {
    const text = headings.get(line) ?? lines[line];
    if (!namesCoda(text) || fenced.some(([from, to]) => from <= line && line < to)) {
      return false;
    }
    const opensParagraph = !lines[line - 1]?.trim();
    // A short line is no sentence: it may be `# Coda files` of a script, which lost its `#`.
    const isLabel = isCodaTitle(text) || /^\S+(?: \S+){0,2}(?<![.!?])$/.test(text.trim());
    return (
      headings.has(line) ||
      LIKE_HEADING.test(text) ||
      (opensParagraph && isLabel && EMPHASISED.test(text))
    );
  });
}

function nearMisses(cell: CellText, lines: readonly string[]): number[] {
  const source = joinText(cell.source);
  if (!mentionsCoda(source)) {
    return [];
  }
  if (cell.cell_type !== 'code') {
    return nearMissesInProse(source, lines);
  }
  return commentsOf(lines)
    .filter(({ text }) => STARTS_WITH_WORD.test(text) || (/^ ?#/.test(text) && namesCoda(text)))
    .filter(({ text }) => !isCodaEnd(text))
    .map(({ line }) => line);
}

/** Near misses, headings that end a Coda early and code cells that one divides, in order. */
export function findCodaDoubts(cells: readonly CellText[], options?: CodaOptions): CodaDoubt[] {
  const { inside, closings } = readCodas(cells, options);
  const doubts: CodaDoubt[] = [];
  const add = (code: CodaDoubt['code'], index: number, line: number, written?: string): void => {
    const text = (written ?? linesOf(cells[index])[line]).trim().slice(0, 80);
    doubts.push({ code, index, line, text, message: MESSAGES[code](text) });
  };
  closings.forEach(({ index, line }) => add('early-end', index, line));
  cells.forEach((cell, index) => {
    const lines = linesOf(cell);
    const title = cell.metadata?.title;
    if (typeof title === 'string' && namesCoda(title) && !inside[index][0]) {
      add('near-miss', index, 0, title);
    }
    nearMisses(cell, lines)
      .filter(line => !inside[index][line])
      .forEach(line => add('near-miss', index, line));
    const opening = inside[index].indexOf(true);
    const above = lines.slice(0, Math.max(opening, 0));
    if (cell.cell_type === 'code' && above.some(line => /^\s*[^\s#]/.test(line))) {
      add('split-cell', index, opening);
    }
  });
  return doubts.sort((a, b) => a.index - b.index || a.line - b.line);
}
