/** The core's `readColumnNames`, `previewTable` and `readDistinctValues`, off the main thread. */
import { SlotbookError } from '../../core/errors.js';
import type { Translator } from '../../core/histogram/chart/translator.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type {
  ByteSource,
  DistinctValues,
  TableOptions,
  TablePreview
} from '../../core/table/table.js';
import type { Results } from './parser-messages.js';
import { parseInWorker } from './parser.js';

async function inWorker<Job extends keyof Results>(
  job: Job,
  source: ByteSource,
  { dialect = {}, columns, text, signal, onProgress }: TableOptions,
  trans: Translator
): Promise<Results[Job]> {
  const outcome = await parseInWorker<keyof Results>(
    job,
    source,
    { dialect, columns, text },
    signal ?? new AbortController().signal,
    done => onProgress?.(done),
    trans
  );
  if (outcome.type === 'question') {
    throw new AmbiguousTableError(source.name, outcome.question);
  }
  if (outcome.type === 'error' || outcome.type === 'limit') {
    throw new SlotbookError(outcome.message);
  }
  return outcome as Results[Job];
}

export async function columnNamesInWorker(
  source: ByteSource,
  options: TableOptions,
  trans: Translator
): Promise<string[]> {
  return (await inWorker('names', source, options, trans)).names;
}

export async function previewInWorker(
  source: ByteSource,
  options: TableOptions,
  trans: Translator
): Promise<TablePreview> {
  return (await inWorker('preview', source, options, trans)).preview;
}

export async function distinctValuesInWorker(
  source: ByteSource,
  column: string,
  options: TableOptions,
  trans: Translator
): Promise<DistinctValues> {
  return (await inWorker('values', source, { ...options, columns: [column] }, trans)).values;
}
