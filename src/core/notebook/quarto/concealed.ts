/** What is left of a notebook without its front matter and its hidden content. */
import { joinText, textAt, type Cell, type Output } from '../types.js';
import { ConditionReader, type TargetFormat } from './conditions.js';
import { findFrontMatter } from './front-matter.js';

export interface Concealment {
  /** One for one with the cells. Of one that is undefined, nothing is left. */
  shown: (Cell | undefined)[];
  /** The positions, from 1, of the cells that `.content-hidden` hides, wholly or in part. */
  concealed: Set<number>;
  /** The position of the cell in which hidden content opens that is never closed. */
  unclosed?: number;
}

const NOTHING: Cell = { cell_type: 'raw', source: '', metadata: {} };

function shownOutput(output: Output, format: TargetFormat): Output {
  if (!('data' in output) || !output.data['text/markdown']) {
    return output;
  }
  const text = textAt(output.data, 'text/markdown');
  const { shown } = new ConditionReader(format).read(text);
  // Any other form of the output may have the hidden text too.
  return shown === text ? output : { ...output, data: { 'text/markdown': shown } };
}

export function withoutConcealed(
  cells: readonly (Cell | undefined)[],
  format: TargetFormat
): Concealment {
  const matter = findFrontMatter(cells.map(cell => cell ?? NOTHING));
  const rests = new Map(matter.map(({ index, rest }) => [index, rest]));
  const reader = new ConditionReader(format);
  const concealed = new Set<number>();
  let unclosed: number | undefined;

  const shown = cells.map((cell, index): Cell | undefined => {
    if (!cell) {
      return undefined;
    }
    const source = joinText(cell.source);
    const rest = rests.get(index) ?? source;
    const { shown: text, hides } =
      cell.cell_type === 'markdown' ? reader.read(rest) : { shown: rest, hides: reader.isHiding };
    unclosed = reader.isHiding ? (unclosed ?? index + 1) : undefined;
    if (hides) {
      concealed.add(index + 1);
    }
    if ((hides && cell.cell_type !== 'markdown') || (text !== source && !text.trim())) {
      return undefined;
    }
    if (cell.cell_type === 'code') {
      return { ...cell, outputs: cell.outputs.map(output => shownOutput(output, format)) };
    }
    return text === source ? cell : { ...cell, source: text };
  });
  return { shown, concealed, unclosed };
}
