import { proxy, transfer } from 'comlink';
import { SlotbookError } from '../../core/errors.js';
import type { Translator } from '../../core/histogram/chart/translator.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ByteSource, TableOptions } from '../../core/table/table.js';
import { WorkerLink } from '../worker.js';
import type { Parse, Parsed, Results } from './parser-worker.js';

/** A file that the reader refused, as opposed to one that could not be fetched. */
export class ParseError extends SlotbookError {
  constructor(
    message: string,
    /** It has more values than a browser holds. */
    readonly isLimit: boolean
  ) {
    super(message);
  }
}

/** Reads a table in a worker of its own, which ends with the reading or with `signal`. */
export async function parseInWorker<Job extends keyof Results>(
  job: Job,
  source: ByteSource,
  { dialect, columns, text, signal, onProgress = () => undefined }: TableOptions,
  trans: Translator
): Promise<Results[Job]> {
  signal?.throwIfAborted();
  const { name, size } = source;
  const worker = new WorkerLink<Parse>(
    new Worker(new URL('./parser-worker.js', import.meta.url), { type: 'module' }),
    (cause = trans.__('it could not be loaded')) =>
      trans.__('The worker that reads %1 crashed (%2).', name, cause)
  );
  async function read(start: number, end: number): Promise<Uint8Array> {
    // A failure ends the reading on this side, where its error keeps its class.
    const part = await source.read(start, end).catch(error => worker.end(error));
    // A part can be a view of the whole file, which posting would copy whole.
    const bytes = part?.slice() ?? new Uint8Array();
    return transfer(bytes, [bytes.buffer]);
  }
  const request = { name, size, dialect, columns, text };
  const report = proxy((done: number) => void onProgress(done));
  const { result, failure } = await worker
    .call<Parsed>(parse => parse(job, request, proxy(read), report), signal)
    .finally(() => worker.end());
  if (failure) {
    const { message, question, isLimit } = failure;
    throw question ? new AmbiguousTableError(name, question) : new ParseError(message, isLimit);
  }
  return result as Results[Job];
}
