import type { CodaShare } from '../notebook/coda.js';
import type { CellContent } from '../notebook/convert.js';
import type { Cell, Metadata, TextCell } from '../notebook/types.js';
import type { Sheet } from './read/sites.js';
import type { Mark, TemplateProblem } from './types.js';

export type ProblemPlace = Pick<TemplateProblem, 'cell' | 'line' | 'column'>;

/** A cell as the file has it. */
export interface SourceCell {
  cell_type: Cell['cell_type'];
  source: string;
  metadata: Metadata;
  attachments?: TextCell['attachments'];
  /** Where a line and column of `source`, both from 1, are in the file. */
  place(line: number, column: number): ProblemPlace;
}

export interface TemplateCell extends SourceCell, Sheet {
  /** How much of it lies in a Coda. */
  coda: CodaShare['extent'];
  /** The name of the `datetime` module, and the offset in this cell from which it is imported. */
  datetime?: { name: string; at: number };
}

export interface FilledCell extends CellContent, Pick<TemplateCell, 'coda'> {
  source: string;
  marks: Mark[];
  origin: string;
}

export interface TemplateBody {
  cells: TemplateCell[];
  /** The metadata of a notebook made from the template. */
  metadata: Metadata;
  /** The sites are values that the template has already, as in a papermill notebook. */
  preset: boolean;
  /** Nothing declares the slots, so one that is left blank stays as it is. */
  inferred: boolean;
}

export function placeOf(cell: TemplateCell, offset: number): ProblemPlace {
  const { line, column } = cell.lines.placeOf(offset);
  return cell.place(line, column);
}
