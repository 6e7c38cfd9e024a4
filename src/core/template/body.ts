import type { JsonPath } from '../json/values.js';
import type { CodaShare } from '../notebook/coda.js';
import type { CellContent } from '../notebook/convert.js';
import type { Cell, Metadata, TextCell } from '../notebook/types.js';
import type { Argument } from '../python/calls.js';
import type { Place } from '../text/lines.js';
import type { TemplateProblem } from './errors.js';
import type { Sheet } from './read/sites.js';

/** Where one value stands in a filled cell's source, in UTF-16 units. */
export interface Mark {
  from: number;
  to: number;
  slot: string;
  /** False where a draft still shows the slot's name. */
  filled: boolean;
}

export type ProblemPlace = Pick<TemplateProblem, 'cell' | 'line' | 'column'>;

/** A cell as the file has it. */
export interface SourceCell {
  cell_type: Cell['cell_type'];
  source: string;
  metadata: Metadata;
  attachments?: TextCell['attachments'];
  /** Where a script has the cell's marker, with its options. */
  marker?: ProblemPlace;
  /** Where a place in `source` is in the file. */
  place(within: Place): ProblemPlace;
}

/** A call of `slotbook.read_table`, whose path ends at `at`. */
export interface TableCall {
  slot: string;
  at: number;
  keywords: Argument[];
  table: { keywords: Record<string, string>; text: string[] };
}

/** A cell's `when` and `each`, which cover the cells from it up to `end`. */
export interface Control {
  when?: { name: string; negated: boolean; equals?: { value: unknown } };
  each?: { variable: string; list: string };
  end: number;
}

export interface TemplateCell extends SourceCell, Sheet {
  /** How much of it lies in a Coda. */
  coda: CodaShare['extent'];
  /** The name of the `datetime` module, and the offset in this cell from which it is imported. */
  datetime?: { name: string; at: number };
  tables?: TableCall[];
  control?: Control;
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
  /** The places of paths below the header's `slotbook`. */
  placesInHeader(paths: JsonPath[]): ProblemPlace[];
}

export function placeOf(cell: TemplateCell, offset: number): ProblemPlace {
  return cell.place(cell.lines.placeOf(offset));
}

/** Where a cell's metadata is written, or else where the cell starts. */
export function optionsPlace(cell: SourceCell): ProblemPlace {
  return cell.marker ?? cell.place({ line: 1, column: 1 });
}
