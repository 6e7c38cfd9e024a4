/** The lines that an export leaves out, as far as their text could come from nowhere else. */
import { findExpressions } from '../markdown/expressions.js';
import { linesOf, withoutStrings } from '../notebook/coda-signs.js';
import { findCoda } from '../notebook/coda.js';
import { visibilityOf } from '../notebook/tags.js';
import { joinText, textAt, type Cell } from '../notebook/types.js';
import type { Publication } from './publication.js';

export interface LeftOutLine {
  /** The cell's position and the line in it, both from 1. */
  position: number;
  line: number;
  text: string;
  /** It is in a Coda or a removed cell, and not merely code that is not shown. */
  isPrivate: boolean;
}

const SHORTEST_CODE = 10;
const SHORTEST_PROSE = 20;

/** A call, a subscript or an assignment. */
const STATEMENT = /[\w\]](?:[([]|=| [-+*/|]?= )/;
const THREE_WORDS = /\p{L}\S* +\S*\p{L}\S* +\S*\p{L}/u;
/** Any library's documentation has these lines. */
const IMPORT = /^(?:from \S+ )?import /;
/** Code prints such lines on purpose, as in `print("alpha =", alpha)`. */
const SETTING = /^[\w.]+ ?= ?(?:[-+\d._e]+|True|False|None|\[[-\d., ]*\]|\{\}|""|'')[,)]?$/;
/** The body of these cells is their output. */
const SHOWN_MAGIC = /^%%(?:html|markdown|latex|svg|javascript|js)\b/i;

/** For each line, whether it starts a statement, and is not within brackets or a string. */
function statementStarts(lines: readonly string[]): boolean[] {
  let depth = 0;
  return withoutStrings(lines).map(line => {
    const starts = depth <= 0 && !line.trimStart().startsWith('"');
    const code = line.replace(/#.*/, '');
    depth = Math.max(depth, 0) + code.split(/[([{]/).length - code.split(/[)\]}]/).length;
    return starts;
  });
}

/**
 * Code that is only not shown made the report, so its strings and arguments are there by right:
 * only its statements count. In a private cell, the lines within them count too.
 */
function tellingCode(cell: Cell, isPrivate: boolean): string[] {
  const lines = linesOf(cell).map(line => line.trim());
  if (!isPrivate && SHOWN_MAGIC.test(lines[0])) {
    return [];
  }
  const starts = statementStarts(lines);
  // `date(2024, 1, 1)` shows itself.
  const results = (cell.cell_type === 'code' ? cell.outputs : []).map(
    output => output.output_type === 'execute_result' && textAt(output.data, 'text/plain')
  );
  return lines.map((line, index) => {
    const isTelling =
      line.length >= SHORTEST_CODE &&
      (STATEMENT.test(line) || THREE_WORDS.test(line)) &&
      !IMPORT.test(line) &&
      !results.includes(line) &&
      (starts[index] ? isPrivate || !SETTING.test(line) : isPrivate && !SETTING.test(line));
    // A script writes prose as comments.
    return isTelling ? line.replace(/^#+ *(?=.{20})/, isPrivate ? '' : '$&') : '';
  });
}

function tellingProse(cell: Cell, isPrivate: boolean, omitsCode: boolean): string[] {
  return linesOf(cell).map(line => {
    if (isPrivate) {
      // A heading that is left out may be given as the title.
      return line.trim().length >= SHORTEST_PROSE && !line.startsWith('#') ? line.trim() : '';
    }
    const expressions = omitsCode ? findExpressions(line).map(({ expression }) => expression) : [];
    return expressions.find(code => code.length >= SHORTEST_CODE && STATEMENT.test(code)) ?? '';
  });
}

/** It may name a line that is also in a cell that is kept. */
export function leftOutLines({
  original: { cells },
  options,
  selection
}: Publication): LeftOutLine[] {
  const coda = options.keepCoda ? [] : findCoda(cells, { toEnd: options.codaToEnd });
  const kept = new Map(selection.kept.map(({ cell, position }) => [position, cell]));
  return cells.flatMap((cell, index) => {
    const position = index + 1;
    const isPrivate =
      (coda[index]?.extent ?? 'none') !== 'none' ||
      selection.concealed.has(position) ||
      visibilityOf(cell).cell === 'omit';
    const isWhole = joinText(kept.get(position)?.source ?? '') === joinText(cell.source);
    const lines =
      cell.cell_type !== 'code'
        ? tellingProse(cell, isPrivate, options.code === 'omit')
        : isWhole
          ? []
          : tellingCode(cell, isPrivate);
    return lines.flatMap((text, line) =>
      text ? [{ position, line: line + 1, text, isPrivate }] : []
    );
  });
}
