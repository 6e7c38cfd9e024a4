/** Which heading of a notebook is its title. */
import { findHeadings } from '../markdown/headings.js';
import { showValues } from '../markdown/results.js';
import { titlesInFrontMatter } from '../notebook/quarto/front-matter.js';
import { bundleOf, joinText, textAt, type Cell, type TextCell } from '../notebook/types.js';
import type { Publication } from './publication.js';
import { isInView, selectCells } from './selection.js';

export interface TitleHeading {
  /** The position of its cell, from 1. */
  position: number;
  /** The heading alone, for an export that does not hold its cell. */
  cell: TextCell;
}

/** What a notebook shows, in order: a heading, code that does something, or a result. */
type Part =
  ({ kind: 'heading'; level: number; text: string } & TitleHeading) | { kind: 'code' | 'result' };

const NUMBERED = /^(?:\d{1,2}(?:[.)]|\.\d+)|(?:part|step|section|chapter) \d+\W?)\s/i;
const OPENING_SECTION =
  /^(?:intro(?:duction)?|set-? ?up|imports?|libraries|parameters|background|overview|summary|abstract|(?:load(?:ing)? )?(?:the )?data)$/i;
const CLOSING_SECTION = /^(?:\w+ )?(?:appendi|annex|references|notes|sources|acknowledg)/i;
/** As in `<center><h1>`, which Markdown takes for a block of HTML and not for a heading. */
const WRAPPED = /^\s*(?:<[^<>]*>\s*)+?(<h1\b[^<>]*>([^]*?)<\/h1>)/i;
const WORKING_CODE = /^(?!\s|$|[#%)]|import |from )/m;

function partsOfProse(source: string, position: number): Part[] {
  const heading = (level: number, text: string, written: string): Part => ({
    kind: 'heading',
    level,
    text,
    position,
    cell: { cell_type: 'markdown', source: written, metadata: {} }
  });
  const lines = source.split(/\r\n?|\n/);
  const wrapped = WRAPPED.exec(source.slice(0, 2000));
  const parts = findHeadings(source).map(({ level, text, line }) =>
    heading(level, text, lines.slice(line, line + (lines[line].includes('#') ? 1 : 2)).join('\n'))
  );
  return wrapped ? [heading(1, wrapped[2], wrapped[1]), ...parts] : parts;
}

function partsOf(cell: Cell, position: number): Part[] {
  if (cell.cell_type !== 'code') {
    return cell.cell_type === 'raw'
      ? []
      : partsOfProse(joinText(showValues(cell).source), position);
  }
  const shown = cell.outputs.flatMap((output): Part[] => {
    const data = bundleOf(output);
    return 'text/markdown' in data
      ? partsOfProse(textAt(data, 'text/markdown'), position)
      : output.output_type === 'execute_result' || 'image/png' in data
        ? [{ kind: 'result' }]
        : [];
  });
  return WORKING_CODE.test(joinText(cell.source)) ? [...shown, { kind: 'code' }] : shown;
}

/**
 * The first heading, if it is of level 1 and names the whole. Where others of level 1 follow, it
 * may be the first of the sections, and is the title only if it has nothing of its own but prose.
 */
export function findTitleHeading({ original, options }: Publication): TitleHeading | undefined {
  const whole = { ...options, views: undefined, view: undefined, code: 'show' } as const;
  const parts = selectCells(original.cells, whole).kept.flatMap(({ cell, position }) =>
    partsOf(cell, position)
  );
  const at = parts.findIndex(({ kind }) => kind === 'heading' || kind === 'result');
  const first = parts[at];
  if (first?.kind !== 'heading' || first.level > 1) {
    return undefined;
  }
  if ([options.title, original.metadata.title].includes(first.text)) {
    return first;
  }
  // Below a front matter's title, headings of level 1 are sections.
  if (titlesInFrontMatter(original.cells).title) {
    return undefined;
  }
  const later = parts.slice(at + 1);
  const peers = later.filter(
    part => part.kind === 'heading' && part.level === 1 && !CLOSING_SECTION.test(part.text)
  );
  const isSection =
    NUMBERED.test(first.text) ||
    (peers.length > 0 && (OPENING_SECTION.test(first.text) || later[0] !== peers[0]));
  return isSection ? undefined : first;
}

/** A view that merely does not include the title's cell keeps the title. One that excludes it does not. */
export function isWithheld(
  { position }: TitleHeading,
  { original, selection }: Publication
): boolean {
  const [cell, { views }] = [original.cells[position - 1], selection];
  return views.length > 0 && views.every(view => !isInView(cell, { ...view, include: [] }));
}
