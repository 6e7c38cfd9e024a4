/** The light format: blank lines part the cells, unless `# +` and `# -` enclose one. */
import type { Metadata } from '../types.js';
import { findBullets } from './bullets.js';
import { declaredType, quoteTrackerFor, type CellLines } from './cell.js';
import { endsInTwoBlanks, isBlank } from './lines.js';
import { isMagic } from './magics.js';
import { readOptions } from './options.js';
import type { ScriptStyle } from './style.js';

/** A block, the index of the line after it, and whether an end marker closed it. */
interface Found extends CellLines {
  next: number;
  closed?: boolean;
}

/**
 * Finds the first line from an index on that passes a test. It remembers its last answer, so
 * that asking from ever later lines takes linear time in all.
 */
function lookAhead(lines: string[], passes: (line: string) => boolean): (from: number) => number {
  let found = -1;
  return from => {
    if (from > found) {
      for (found = from; found < lines.length && !passes(lines[found]);) {
        found++;
      }
    }
    return found;
  };
}

function isProse(line: string, byHand?: boolean): boolean {
  return line[0] === '#' && (/^#\s*#/.test(line) || !isMagic(line, false, byHand));
}

export function splitLight(
  lines: string[],
  start: number,
  { folds, byHand }: ScriptStyle
): CellLines[] {
  const bullets = byHand && !folds ? findBullets(lines) : undefined;
  const nextText = lookAhead(lines, line => !isBlank(line));
  const endOfProse = lookAhead(lines, line => !isProse(line, byHand));
  const blank = (index: number): boolean => index < lines.length && isBlank(lines[index]);
  const filled = (index: number): boolean => index < lines.length && !isBlank(lines[index]);

  const opener = folds?.[0] ?? '+';
  /** What follows the start marker, if the line has one. */
  const afterOpener = (index: number): string | undefined => {
    const line = lines[index];
    const text = line[0] === '#' && !bullets?.has(index) ? line.slice(1).trimStart() : '';
    return text.startsWith(opener) ? text.slice(opener.length) : undefined;
  };
  const closes = (line: string, options: Metadata = {}): boolean =>
    folds
      ? line[0] === '#' && line.slice(1).trim() === folds[1]
      : line.trimEnd() === `# ${options.endofcell ?? '-'}`;

  function prose(first: number): Found | undefined {
    const to = endOfProse(first);
    const isWhole = to > first && !filled(to) && !(folds && closes(lines[first]));
    return isWhole ? { type: 'markdown', from: first, to, next: to + 1 } : undefined;
  }

  function region(first: number, options?: Metadata): Found {
    const from = options ? first + 1 : first;
    const block = { type: declaredType(options), from, options };
    const quotes = quoteTrackerFor(options);
    for (let i = from; i < lines.length; i++) {
      const line = lines[i];
      if (quotes.take(line)) {
        continue;
      }
      if (afterOpener(i) !== undefined) {
        const gap = blank(i - 1) ? (i - 1 > first && blank(i - 2) ? 2 : 1) : 0;
        // Of nested folds only the innermost is a cell. The outer one's marker is a comment.
        const opening = folds ? { type: block.type, from: first } : block;
        return { ...opening, to: i - gap, next: i };
      }
      if (options && closes(line, options)) {
        const to = endsInTwoBlanks(lines, from, i) ? i - 2 : i;
        return { ...block, to, next: i + 1, closed: true };
      }
      if (!options && isBlank(line) && !/^\s/.test(lines[nextText(i)] ?? '')) {
        return i > first
          ? { ...block, to: i, next: i + 1 }
          : { ...block, to: i + 1, next: filled(i + 1) ? i + 1 : i + 2 };
      }
    }
    return { ...block, to: lines.length, next: lines.length };
  }

  const blocks: CellLines[] = [];
  for (let at = start; at < lines.length;) {
    const options = afterOpener(at);
    const found =
      options === undefined ? (prose(at) ?? region(at)) : region(at, readOptions(options));
    blocks.push(found);
    // The second of PEP 8's two blank lines belongs to no cell.
    at = found.next;
    if (blank(at) && filled(at + 1)) {
      at += 1;
    } else if (found.closed && blank(at) && blank(at + 1) && filled(at + 2)) {
      at += 2;
    }
  }
  return blocks;
}
