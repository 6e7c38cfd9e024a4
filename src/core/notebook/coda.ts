/** The Coda rule. slotbook/coda_rule.py repeats it for nbconvert, and is tested against it. */
import { linesOf, signsOf, type CellText } from './coda-signs.js';
import { CODA_END, isCodaEnd } from './coda-title.js';
import { withoutTraces } from './traces.js';
import { joinText, type Cell, type Notebook, type TextCell } from './types.js';

export interface CodaOptions {
  /** Lets no heading close a Coda, so that it runs to the end of the notebook. */
  toEnd?: boolean;
}

/** How much of a cell lies in a Coda. */
export type CodaShare = { extent: 'none' | 'whole' } | { extent: 'part'; rest: string };

export interface CodaReading {
  /** For each cell, whether each of its lines lies in a Coda. Empty for a cell that no Coda nears. */
  inside: boolean[][];
  /** The headings that closed a Coda, by the index of cell and line. */
  closings: { index: number; line: number }[];
  /** How many Codas, one within another, are open after each cell. */
  depths: number[];
}

/** Follows the Codas through the cells, in time linear in the text. */
export function readCodas(cells: readonly CellText[], { toEnd }: CodaOptions = {}): CodaReading {
  const closings: CodaReading['closings'] = [];
  // An end closes the innermost alone, so cells pasted into a Coda cannot publish the rest of it.
  let levels: number[] = [];

  function read(cell: CellText, index: number): boolean[] {
    if (cell.cell_type === 'markdown' && isCodaEnd(joinText(cell.source))) {
      levels.pop();
      return linesOf(cell).map(() => true);
    }
    const signs = new Map(signsOf(cell, levels.length > 0).map(sign => [sign.line, sign]));
    if (!signs.size && !levels.length) {
      return [];
    }
    return linesOf(cell).map((_, line) => {
      const sign = signs.get(line);
      if (sign?.opens) {
        levels.push(Math.min(sign.level, levels.at(-1) ?? sign.level));
      } else if (sign && !toEnd && sign.level <= (levels.at(-1) ?? 0)) {
        levels = levels.filter(level => level < sign.level);
        if (!levels.length) {
          closings.push({ index, line });
        }
      }
      return levels.length > 0;
    });
  }

  const depths: number[] = [];
  const inside = cells.map((cell, index) => {
    const lines = read(cell, index);
    depths.push(levels.length);
    return lines;
  });
  return { inside, closings, depths };
}

/** Each cell's share in a Coda. */
export function findCoda(cells: readonly CellText[], options?: CodaOptions): CodaShare[] {
  return readCodas(cells, options).inside.map((inside, index): CodaShare => {
    if (!inside.includes(true)) {
      return { extent: 'none' };
    }
    const rest = linesOf(cells[index])
      .filter((_, line) => !inside[line])
      .join('\n')
      .trimEnd();
    return rest ? { extent: 'part', rest } : { extent: 'whole' };
  });
}

/** The Markdown cells to put after `cells`, so that no Coda of theirs takes in what follows. */
export function codaEnds(
  cells: readonly CellText[],
  options?: CodaOptions
): (TextCell & { source: string })[] {
  return Array.from({ length: readCodas(cells, options).depths.at(-1) ?? 0 }, () => ({
    cell_type: 'markdown',
    source: CODA_END,
    metadata: {}
  }));
}

/**
 * Where cells that are wanted at `index` can go without landing in a Coda: there, or else above
 * the cell that opens that Coda.
 */
export function codaStart(
  cells: readonly CellText[],
  index: number,
  options?: CodaOptions
): number {
  const { depths } = readCodas(cells.slice(0, index), options);
  return depths.lastIndexOf(0) + 1;
}

/** What of a cell lies outside the Coda. Nothing tells which lines of code made an output. */
export function outsideCoda(cell: Cell, share: CodaShare): Cell | undefined {
  if (share.extent !== 'part') {
    return share.extent === 'none' ? cell : undefined;
  }
  return { ...cell, source: share.rest, ...(cell.cell_type === 'code' && { outputs: [] }) };
}

/** The cells, and parts of cells, that lie outside every Coda. */
export function cellsOutsideCoda(cells: readonly Cell[], options?: CodaOptions): Cell[] {
  return findCoda(cells, options).flatMap((share, index) => outsideCoda(cells[index], share) ?? []);
}

/**
 * A new notebook with no trace of the Coda: not its cells, attachments or widget state, no
 * traceback that quotes it, and no record of the template, which holds the Coda's source too.
 *
 * @example
 * const published = stripCoda(convertPyToNb('total = 1\n\n# # Coda\n\nsave(total)\n'));
 * published.cells.length; // 1
 */
export function stripCoda(notebook: Notebook, options?: CodaOptions): Notebook {
  return structuredClone(withoutTraces(notebook, cellsOutsideCoda(notebook.cells, options)));
}
