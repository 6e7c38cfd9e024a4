/** Which results a revision makes stale. Any code can affect any code below it. */
import { findExpressions } from '../markdown/expressions.js';
import { joinText, type Cell } from '../notebook/types.js';

type CellText = Pick<Cell, 'cell_type' | 'source'>;

const codeOf = ({ cell_type, source }: CellText) =>
  cell_type === 'code' ? joinText(source).trim() : '';

const expressionsOf = ({ cell_type, source }: CellText) =>
  cell_type === 'markdown'
    ? findExpressions(joinText(source))
        .map(({ expression }) => expression)
        .join('\n')
    : '';

/** Those of a revision's cells whose outputs or inline results are stale. `index` is in `cells`. */
export function staleCells<Step extends { cell: CellText; index?: number; moved?: boolean }>(
  cells: readonly CellText[],
  steps: readonly Step[]
): Step[] {
  const oldCode = [...cells.keys()].filter(index => codeOf(cells[index]) !== '');
  let unchanged = 0;
  let isBelowChange = false;
  return steps.filter(({ cell, index, moved }) => {
    const [code, expressions] = [codeOf(cell), expressionsOf(cell)];
    if (code !== '') {
      isBelowChange ||=
        index === undefined || index !== oldCode[unchanged++] || code !== codeOf(cells[index]);
    }
    if (index === undefined) {
      return false;
    }
    const old = cells[index];
    const hasLostCodeAbove = (oldCode[unchanged] ?? Infinity) <= index;
    return (
      (code + expressions + codeOf(old) !== '' && (isBelowChange || hasLostCodeAbove || !!moved)) ||
      expressions !== expressionsOf(old)
    );
  });
}
