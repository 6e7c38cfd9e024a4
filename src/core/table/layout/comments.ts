/** Tells a comment from a row whose first cell happens to start with `#`. */
import { quoted } from '../../errors.js';
import { isValue } from '../types/cells.js';
import { AmbiguousTableError } from '../errors.js';
import { REMARK, type TextRow } from '../delimited/text-rows.js';

export function isRemark({ cells, quoted }: TextRow): boolean {
  return !quoted && (REMARK.test(cells[0]) || (cells.length === 1 && cells[0] === '#'));
}

export function isComment(
  file: string,
  row: TextRow,
  { names, typed }: { names: string[]; typed: number[] },
  answer?: string
): boolean {
  const { line, cells } = row;
  if (row.quoted || !cells[0].startsWith('#')) {
    return false;
  }
  const hasValues = cells.slice(1).some(isValue);
  const isFull = cells.length === names.length || (hasValues && !cells.at(-1)?.trim());
  if (!isRemark(row)) {
    // In a column of numbers, `#3` has been struck out. Elsewhere it is a label, like `#ff0000`.
    const isStruck = typed.includes(0) && isValue(cells[0].slice(1));
    if (!isStruck) {
      return answer === 'skip' || (!answer && !isFull && !hasValues);
    }
  } else if (!isFull || (typed.length && !hasValues)) {
    return answer !== 'data' || cells.length > names.length;
  }
  if (answer) {
    return answer === 'skip';
  }
  throw new AmbiguousTableError(file, {
    option: 'comments',
    why: `Line ${line}, ${quoted(cells.join(' '))}, starts with # and has a cell for each column.`,
    choices: [
      { value: 'skip', label: 'Skip lines that start with #' },
      { value: 'data', label: 'They are data' }
    ]
  });
}
