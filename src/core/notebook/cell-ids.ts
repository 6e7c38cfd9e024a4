import { joinText, type Cell } from './types.js';

const VALID_ID = /^[a-zA-Z0-9_-]{1,64}$/;

/** FNV-1a. Collisions are harmless here, since repeats are numbered. */
function hash(text: string): string {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) {
    state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  }
  return (state >>> 0).toString(16).padStart(8, '0');
}

/**
 * The cells, each with a valid id of its own. A good id is kept. A new one depends on the cell's
 * content and not on its position, so that a notebook made again has a small diff.
 */
export function withCellIds(cells: readonly Cell[]): Cell[] {
  const owners = new Map<string, number>();
  cells.forEach(({ id }, index) => {
    if (typeof id === 'string' && VALID_ID.test(id) && !owners.has(id)) {
      owners.set(id, index);
    }
  });
  const repeats = new Map<string, number>();
  return cells.map((cell, index) => {
    if (cell.id !== undefined && owners.get(cell.id) === index) {
      return cell;
    }
    const stem = hash(`${cell.cell_type}:${joinText(cell.source)}`);
    let id: string;
    do {
      const count = (repeats.get(stem) ?? 0) + 1;
      repeats.set(stem, count);
      id = count === 1 ? stem : `${stem}-${count}`;
    } while (owners.has(id));
    return { ...cell, id };
  });
}
