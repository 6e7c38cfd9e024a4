/** The Coda rule. slotbook/coda.py repeats it for nbconvert, and both pass the same cases. */
import { findHeadings, type Heading } from '../markdown/headings.js';
import { isCodaTitle, mentionsCoda } from './coda-title.js';
import { withoutTraces } from './traces.js';
import { joinText, type Cell, type Notebook } from './types.js';

export interface CodaOptions {
  /** Lets the first Coda run to the end of the notebook, past any later heading. */
  toEnd?: boolean;
}

/** How much of a cell lies in a Coda. Only a Markdown cell can lie partly in one. */
export type CodaShare = { extent: 'none' | 'whole' } | { extent: 'part'; rest: string };

type CellText = Pick<Cell, 'cell_type' | 'source'>;

const FIRST_COMMENT = /^\s*#([^\r\n]*)/;

/** Each cell's share in a Coda, in time linear in the text. */
export function findCoda(cells: readonly CellText[], { toEnd }: CodaOptions = {}): CodaShare[] {
  let openLevel: number | undefined;

  function pass({ level, text }: Omit<Heading, 'line'>): void {
    if (openLevel === undefined || (level <= openLevel && !toEnd)) {
      openLevel = isCodaTitle(text) ? level : undefined;
    }
  }

  return cells.map((cell): CodaShare => {
    const source = joinText(cell.source);
    const isMarkdown = cell.cell_type === 'markdown';
    const opens = isMarkdown
      ? source.trim().toLowerCase() === 'coda'
      : cell.cell_type === 'code' && isCodaTitle(FIRST_COMMENT.exec(source)?.[1] ?? '');
    if (opens) {
      pass({ level: 1, text: 'Coda' });
    }
    if (!isMarkdown || (openLevel === undefined && !mentionsCoda(source))) {
      return { extent: openLevel === undefined ? 'none' : 'whole' };
    }

    const headings = new Map(findHeadings(source).map(heading => [heading.line, heading]));
    const lines = source.split(/\r\n?|\n/);
    const kept = lines.filter((_, line) => {
      const heading = headings.get(line);
      if (heading) {
        pass(heading);
      }
      return openLevel === undefined;
    });
    if (kept.length === lines.length) {
      return { extent: 'none' };
    }
    const rest = kept.join('\n').trimEnd();
    return rest ? { extent: 'part', rest } : { extent: 'whole' };
  });
}

/** The cells, and parts of cells, that lie outside every Coda. */
export function cellsOutsideCoda(cells: readonly Cell[], options?: CodaOptions): Cell[] {
  return findCoda(cells, options).flatMap((share, index) => {
    if (share.extent === 'part') {
      return [{ ...cells[index], source: share.rest }];
    }
    return share.extent === 'none' ? [cells[index]] : [];
  });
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
