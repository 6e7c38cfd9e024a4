/** What settling a column's type can draw on, and how it asks. */
import { quoted } from '../../errors.js';
import { AmbiguousTableError } from '../errors.js';
import type { Evidence, TableCell } from './evidence.js';
import type { Dialect, Question } from '../table.js';

export interface Inference {
  file: string;
  dialect: Dialect;
  /** Absent where the file stores numbers as such. */
  delimiter?: string;
  /** Whether the file has a way of its own to store a missing value, as JSON has. */
  hasNulls?: boolean;
  /** Whether the file quotes its text and leaves `NA` bare, as R does. */
  hasBareNa?: boolean;
  rowCount: number;
  paddedNumbers?: boolean;
  /** Whether the column's numbers are durations. */
  hours?: boolean;
  /** The evidence of all columns, of which those that are not read have only their first rows. */
  others: Evidence[];
  /** The same, from all rows. It may read the file again. */
  allOthers(): Promise<Evidence[]>;
  /** Reads the column again, and gives the different cells of each block. */
  cells(): AsyncIterable<string[]>;
  /** A sheet's name for the column's cell on a line, such as `B3`. */
  addressOf?(line: number): string;
  /** Added to. */
  notes: string[];
}

/** The answer that was given to a question. It throws the question if there is none. */
export function answerTo({ file, dialect }: Inference, question: Question): string {
  const answer = dialect[question.option];
  if (answer === undefined) {
    throw new AmbiguousTableError(file, question);
  }
  return answer;
}

export function place({ addressOf }: Inference, name: string, { text, line }: TableCell): string {
  const address = addressOf ? ` (cell ${addressOf(line)})` : '';
  return `${quoted(text)} on line ${line} of column ${name}${address}`;
}
