/**
 * The results that JupyterLab saw to be stale, as a saved notebook keeps them. A notebook with none
 * keeps nothing, so running one from the top leaves no trace in its file.
 */
import * as v from 'valibot';
import { SlotbookError } from '../errors.js';
import { newerVersion, readStored, type StoredFormat } from '../json/stored.js';
import { fields } from '../json/validation.js';
import { readResults } from '../markdown/results.js';
import { MARKS_KEY } from '../notebook/metadata.js';
import {
  joinText,
  type Cell,
  type Metadata,
  type MultilineText,
  type Output
} from '../notebook/types.js';
import { digest } from '../text/digest.js';

const mark = fields({
  /** Names the cell by its result, so that the mark lapses when any other program runs the cell. */
  result: v.string(),
  reason: v.picklist(['edited', 'skipped', 'older', 'order', 'twice', 'values']),
  /** For `edited`: a digest of the code that gave the result. */
  code: v.optional(v.string())
});

export type StaleMark = v.InferOutput<typeof mark>;
export type StaleReason = StaleMark['reason'];

const SUBJECT = "This notebook's list of stale results";

const MARKS: StoredFormat<{ marks: StaleMark[] }> = {
  versions: [fields({ marks: v.array(mark) })],
  newer(found, known) {
    throw new SlotbookError(newerVersion(SUBJECT, found, known));
  },
  damaged() {
    throw new SlotbookError(`${SUBJECT}, in metadata.${MARKS_KEY}, is damaged.`);
  }
};

export function readMarks(metadata: Metadata): StaleMark[] {
  return metadata[MARKS_KEY] === undefined ? [] : readStored(MARKS, metadata[MARKS_KEY]).marks;
}

export const storedMarks = (marks: readonly StaleMark[]): unknown =>
  marks.length > 0 ? { version: 1, marks } : undefined;

/** A digest of what outputs say as text, less the addresses of objects. It is empty for none. */
export function digestOutputs(outputs: readonly Output[]): string {
  const texts = outputs.map(output =>
    joinText(
      ('data' in output
        ? (output.data['text/plain'] ?? '')
        : 'text' in output
          ? output.text
          : output.ename) as MultilineText
    )
  );
  return outputs.length > 0 ? digest(texts.join('').replace(/ at 0x[\da-f]+/gi, '')) : '';
}

/** What a mark knows a cell by. It is the same in the editor and in the file. */
export function resultId(cell: Cell): string {
  if (cell.cell_type !== 'code') {
    return digest(JSON.stringify([...readResults(cell.metadata)]));
  }
  // nbclient notes the time of a run, which tells it from an earlier one with the same count.
  const time = Object(cell.metadata.execution)['iopub.execute_input'];
  const identity = cell.execution_count ?? joinText(cell.source);
  return digest(JSON.stringify([identity, time, digestOutputs(cell.outputs)]));
}
