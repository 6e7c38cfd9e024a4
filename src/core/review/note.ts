/** The note that the review folder keeps of one output: `east.html` has `east.html.review.json`. */
import * as v from 'valibot';
import { only, SlotbookError } from '../errors.js';
import { newerVersion, readStored } from '../json/stored.js';
import { tryJson } from '../json/values.js';
import { DOUBT_CODES } from '../run/doubts.js';

export const NOTE_ENDING = '.review.json';

const VERSION = 1;

/** A file that Slotbook put beside the note. It may remove that while the digest is the same. */
const copy = v.object({ name: v.pipe(v.string(), v.regex(/^[^/\\]+$/)), digest: v.string() });

const version1 = v.object({
  /** The output's path, from the working folder. */
  output: v.string(),
  /** The first output of the same run. */
  run: v.string(),
  /** A report that was made has a note only for its warnings. */
  state: v.picklist(['held', 'failed', 'made']),
  /** When, in ISO 8601. */
  time: v.string(),
  /** The held file, or the partly run notebook. */
  file: v.optional(copy),
  /** The notebook that a batch ran for a held row, whose figures a release needs. */
  notebook: v.optional(copy),
  /** What a batch made the held file from, in the form that its ledger has. */
  origin: v.optional(v.unknown()),
  /** What stood under the output's name. */
  earlier: v.optional(copy),
  doubts: v.array(
    v.object({
      code: v.picklist(DOUBT_CODES),
      message: v.string(),
      place: v.string(),
      picture: v.optional(v.string())
    })
  ),
  warnings: v.array(v.string()),
  error: v.optional(v.string())
});

export type Copy = v.InferOutput<typeof copy>;
export type Note = v.InferOutput<typeof version1>;

class DamagedNote extends Error {}

/** A damaged note counts as none, so the files beside it are left alone. */
export function readNote(text: string, path: string): Note | undefined {
  const format = {
    versions: [version1],
    newer(found: number, known: number): never {
      throw new SlotbookError(newerVersion(path, found, known));
    },
    damaged(): never {
      throw new DamagedNote();
    }
  };
  try {
    return readStored(format, tryJson(text));
  } catch (error) {
    only(DamagedNote, error);
    return undefined;
  }
}

export const writeNote = (note: Note): string =>
  `${JSON.stringify({ version: VERSION, ...note }, null, 1)}\n`;

/** A note, with its folder's path from the review folder. */
export interface Listed extends Note {
  folder: string;
}

/** Tells the folder's page from a file of the user's under the same name. */
export const PAGE_MARK = '<meta name="slotbook" content="review">';
