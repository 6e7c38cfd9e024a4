/** The lines of one cell that can open or close a Coda. */
import { findHeadings } from '../markdown/headings.js';
import { isCodaTitle, mentionsCoda } from './coda-title.js';
import { optionLineCount } from './quarto/option-lines.js';
import { joinText, type Cell } from './types.js';

export type CellText = Pick<Cell, 'cell_type' | 'source'> & Partial<Pick<Cell, 'metadata'>>;

/** A heading, or what stands for a Coda's heading. */
export interface Sign {
  /** From 0. */
  line: number;
  level: number;
  opens: boolean;
}

export const linesOf = (cell: CellText): string[] => joinText(cell.source).split(/\r\n?|\n/);

/** Strings are matched too, so that a `#` inside one is passed over. */
const STRING_OR_COMMENT = /"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"[^"\n]*"|'[^'\n]*'|#[^\n]*/g;

/** The lines of code, with a quotation mark for each character of a string. */
export function withoutStrings(lines: readonly string[]): string[] {
  return lines
    .join('\n')
    .replace(STRING_OR_COMMENT, found => (found[0] === '#' ? found : found.replace(/[^\n]/g, '"')))
    .split('\n');
}

/** The comments that have a line to themselves, without their first `#`. */
export function commentsOf(lines: readonly string[]): { line: number; text: string }[] {
  return withoutStrings(lines).flatMap((text, line) =>
    /^\s*#/.test(text) ? [{ line, text: text.trim().slice(1) }] : []
  );
}

/** A cell of one short line, which is what a lone `# Coda` in a `.py` file gives. */
const BARE_TITLE = /^[#*_]*coda[^\r\n]{0,40}$/i;

function signsInCode(lines: readonly string[]): Sign[] {
  const options = optionLineCount(lines);
  const first = lines.findIndex((line, index) => index >= options && line.trim());
  return commentsOf(lines).flatMap(({ line, text }) => {
    // In `# ## Coda` a script's prose ran into the code, for want of a blank line.
    const level = /^ (#{1,6}) /.exec(text)?.[1].length;
    const opens = (level || line === first) && isCodaTitle(text);
    return opens ? [{ line, level: level ?? 1, opens: true }] : [];
  });
}

/** In order. Headings that could only close a Coda are looked for only if one `isOpen`. */
export function signsOf(cell: CellText, isOpen: boolean): Sign[] {
  const source = joinText(cell.source);
  const title = cell.metadata?.title;
  const isTitled =
    (typeof title === 'string' && isCodaTitle(title)) ||
    (cell.cell_type === 'markdown' && BARE_TITLE.test(source.trim()) && isCodaTitle(source));
  if (isTitled) {
    return [{ line: 0, level: 1, opens: true }];
  }
  if (cell.cell_type === 'markdown' && (isOpen || mentionsCoda(source))) {
    return findHeadings(source).map(({ line, level, text }) => ({
      line,
      level,
      opens: isCodaTitle(text)
    }));
  }
  return cell.cell_type === 'code' && mentionsCoda(source) ? signsInCode(linesOf(cell)) : [];
}
