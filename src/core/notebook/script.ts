import type { Excerpt } from '../text/excerpt.js';
import { FileError } from '../text/file-error.js';
import { withTagOptions } from './jupytext/angle-tags.js';
import { readCell, type ScriptCell } from './jupytext/cell.js';
import { readHeader } from './jupytext/header.js';
import { splitLight } from './jupytext/light.js';
import { splitLines } from './jupytext/lines.js';
import { splitPercent } from './jupytext/percent.js';
import { styleOf, type ScriptStyle } from './jupytext/style.js';
import { checkMetadata } from './metadata.js';
import { refuseQmd } from './quarto/qmd.js';
import type { Metadata } from './types.js';

export type { ScriptCell };

/** A `.py` file split into cells that know where they came from. */
export interface Script {
  /** The notebook's metadata: what the header has under `jupyter`. */
  metadata: Metadata;
  /** The header's YAML, from `jupyter:` on. */
  header?: Excerpt;
  cells: ScriptCell[];
}

/** The cells of the lines from `start` on. */
export function readCells(lines: string[], start: number, style: ScriptStyle): ScriptCell[] {
  const split = style.format === 'percent' ? splitPercent : splitLight;
  return split(lines, start, style).map(block => readCell(lines, block, style));
}

/**
 * Splits Python in jupytext's light or percent format into the cells that jupytext gives, less its
 * notes on layout (such as `lines_to_next_cell`). Time is linear in the text's length.
 *
 * Unless `asJupytext` is set, it differs where jupytext would misread a file that a person wrote:
 * a plain comment stays a comment, an indented magic runs and a `+` bullet stays one. It also
 * reads `# + <tag>`.
 */
export function readScript(text: string, fileName = '<text>', { asJupytext = false } = {}): Script {
  refuseQmd(fileName);
  const lines = splitLines(text.replace(/^\uFEFF/, ''));
  const { metadata, yaml, frontMatter, end } = readHeader(lines, fileName);
  const style = styleOf(lines, metadata, fileName, asJupytext);
  const hasTags = !asJupytext && style.format === 'light' && !style.folds;
  const cells = readCells(hasTags ? withTagOptions(lines, fileName) : lines, end, style);
  for (const cell of cells) {
    checkMetadata('cell', cell.metadata, problem => {
      const place = { line: cell.markerLine ?? 1, column: 1 };
      throw new FileError(fileName, `In this cell's options, ${problem}.`, place);
    });
  }
  if (frontMatter) {
    cells.unshift({ cell_type: 'raw', metadata: {}, ...frontMatter });
  }
  return { metadata, header: yaml, cells };
}
