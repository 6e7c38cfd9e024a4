import { SlotbookError } from '../../core/errors.js';
import type { Translator } from '../../core/histogram/chart/translator.js';
import type { ByteSource } from '../../core/table/table.js';
import type { FromParser, Outcome, ParseRequest, Results, ToParser } from './parser-messages.js';

/** Parses in a worker of its own, which ends with the parse or with `signal`. */
export async function parseInWorker<Job extends keyof Results>(
  job: Job,
  source: ByteSource,
  reading: ParseRequest,
  signal: AbortSignal,
  onProgress: (done: number) => void,
  trans: Translator
): Promise<Outcome<Job>> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./parser-worker.js', import.meta.url), { type: 'module' });
  const post = (message: ToParser, transfer: Transferable[] = []) =>
    worker.postMessage(message, transfer);
  const finished = new AbortController();
  try {
    return await new Promise<Outcome<Job>>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      worker.onerror = worker.onmessageerror = (event: Event) => {
        event.preventDefault();
        const cause =
          event instanceof ErrorEvent ? event.message : trans.__('it could not be loaded');
        reject(
          new SlotbookError(trans.__('The worker that reads %1 crashed (%2).', source.name, cause))
        );
      };
      worker.onmessage = ({ data }: MessageEvent<FromParser>) => {
        if (data.type === 'progress') {
          onProgress(data.done);
        } else if (data.type === 'read') {
          source.read(data.start, data.end).then(part => {
            // A part can be a view of the whole file, which posting would copy whole.
            const bytes = part.slice();
            post({ type: 'bytes', id: data.id, bytes }, [bytes.buffer]);
          }, reject);
        } else {
          resolve(data as Outcome<Job>);
        }
      };
      post({ type: 'parse', job, name: source.name, size: source.size, ...reading });
    });
  } finally {
    finished.abort();
    worker.terminate();
  }
}
