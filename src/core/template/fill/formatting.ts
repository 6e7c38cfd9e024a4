import { isPython } from '../../notebook/language.js';
import { joinText, type Notebook } from '../../notebook/types.js';
import type { Mark } from '../types.js';

/** Formats a Python file, and throws if it does not parse. */
export type PythonFormatter = (source: string) => string;

/** IPython runs `ls -la` as a magic, though Python would parse it as a subtraction. */
const AUTOMAGIC = /^\s*[a-z_]+ +[-/.%@*]\S/;
/** A last semicolon hides the cell's result, which a formatter of files does not know. */
const SILENCED = /;([ \t]*#.*)?\s*$/;
/** Comes before a cell, so that a string at its start is not tidied as a docstring. */
const LEAD = 'pass\n';

/** A longer cell is neither formatted nor coloured, as that would hold up typing. */
export const LONGEST_STYLED = 50_000;

/** Ruff recurses into each bracket and operator, and does not recover from running out of stack. */
function isTooDeep(line: string): boolean {
  return line.length > 500 && line.replace(/[^-([{.+*/%@|&^~<>]/g, '').length > 500;
}

/** A cell's source once formatted, or as it is if it is not plain Python. */
export function formatCell(source: string, format: PythonFormatter): string {
  const unwieldy = source.length > LONGEST_STYLED || source.split('\n').some(isTooDeep);
  if (unwieldy || AUTOMAGIC.test(source) || !source.trim()) {
    return source;
  }
  try {
    const whole = format(LEAD + source);
    const formatted = whole.slice(LEAD.length).replace(/^\n+/, '').trimEnd();
    const lastLine = source.slice(source.trimEnd().lastIndexOf('\n') + 1);
    const silenced = SILENCED.exec(lastLine);
    if (!silenced || SILENCED.test(formatted.slice(formatted.lastIndexOf('\n') + 1))) {
      return formatted;
    }
    return silenced[1] ? source : `${formatted};`;
  } catch {
    return source;
  }
}

/** Other languages can parse as Python by accident: R's `x <- 5` would become `x < -5`. */
export function formatNotebook(notebook: Notebook, format: PythonFormatter): Notebook {
  if (!isPython(notebook.metadata)) {
    return notebook;
  }
  const cells = notebook.cells.map(cell =>
    cell.cell_type === 'code'
      ? { ...cell, source: formatCell(joinText(cell.source), format) }
      : cell
  );
  return { ...notebook, cells };
}

/** What a formatter adds and removes, from the most readily to the least. */
const LAYOUT = [/\s/, /[\\;]/, /,/, /[()]/, /['"]/, /[+0u]/i];

function weight(character: string): number {
  const index = LAYOUT.findIndex(pattern => pattern.test(character));
  return index < 0 ? LAYOUT.length : index;
}

function alike(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase() || (`'"`.includes(a) && `'"`.includes(b));
}

/** Where marks of `source` stand in its formatted text. One pass over both: linear time. */
export function moveMarks(marks: readonly Mark[], source: string, formatted: string): Mark[] {
  if (source === formatted) {
    return [...marks];
  }
  // For each character of the source: where it now starts, and where it now ends.
  const starts = new Uint32Array(source.length + 1).fill(formatted.length);
  const ends = starts.slice();
  for (let from = 0, to = 0; from < source.length && to < formatted.length;) {
    const order = alike(source[from], formatted[to])
      ? 0
      : weight(source[from]) - weight(formatted[to]);
    if (order > 0) {
      to++;
    } else {
      starts[from] = to;
      to += order === 0 ? 1 : 0;
      ends[from++] = to;
    }
  }
  return marks.map(mark => {
    const from = starts[mark.from];
    return { ...mark, from, to: mark.to > mark.from ? ends[mark.to - 1] : from };
  });
}
