import type { Cell, Metadata, TextCell } from '../notebook/types.js';
import type { Sheet } from './sites.js';
import type { TemplateProblem } from './types.js';

export type Place = Pick<TemplateProblem, 'cell' | 'line' | 'column'>;

/** A cell as the file has it. */
export interface SourceCell {
  cell_type: Cell['cell_type'];
  source: string;
  metadata: Metadata;
  attachments?: TextCell['attachments'];
  /** Where a line and column of `source`, both from 1, are in the file. */
  place(line: number, column: number): Place;
}

export interface TemplateCell extends SourceCell, Sheet {
  inCoda: boolean;
  /** The name of the `datetime` module, and the offset in this cell from which it is imported. */
  datetime?: { name: string; at: number };
}

export interface TemplateBody {
  cells: TemplateCell[];
  /** The metadata of a notebook made from the template. */
  metadata: Metadata;
  /** Slots whose sites hold a default that stays as it is written: a papermill notebook's. */
  preset: boolean;
  /** Slots that stay as they are when left blank, because nothing declares them. */
  inferred: boolean;
}

export function placeOf(cell: TemplateCell, offset: number): Place {
  const { line, column } = cell.lines.placeOf(offset);
  return cell.place(line, column);
}
