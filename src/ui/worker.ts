import { wrap, type Endpoint, type Remote } from 'comlink';
import { SlotbookError } from '../core/errors.js';

/** comlink keeps its endpoint, with the listener that it adds, until it hears back from the worker. */
function endpointOf(worker: Worker, signal: AbortSignal): Endpoint {
  return {
    postMessage: (message, transfer = []) => worker.postMessage(message, transfer),
    addEventListener: (type, listener) => worker.addEventListener(type, listener, { signal }),
    removeEventListener: (type, listener) => worker.removeEventListener(type, listener)
  };
}

/** A worker's functions, through comlink, whose calls would wait for ever once it has ended. */
export class WorkerLink<Api> {
  private readonly api: Remote<Api>;
  private readonly ended = new AbortController();

  /** `crashed` words the error, given the browser's reason if it has one. */
  constructor(
    private readonly worker: Worker,
    crashed: (cause?: string) => string
  ) {
    this.api = wrap<Api>(endpointOf(worker, this.ended.signal));
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      this.end(new SlotbookError(crashed(event instanceof ErrorEvent ? event.message : undefined)));
    };
  }

  /** Rejects at once when the worker ends, or when `signal` aborts. */
  async call<T>(work: (api: Remote<Api>) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const settled = new AbortController();
    return new Promise<T>((resolve, reject) => {
      for (const each of signal ? [signal, this.ended.signal] : [this.ended.signal]) {
        each.throwIfAborted();
        each.addEventListener('abort', () => reject(each.reason), { signal: settled.signal });
      }
      work(this.api).then(resolve, reject);
    }).finally(() => settled.abort());
  }

  end(reason?: unknown): void {
    this.worker.terminate();
    this.worker.onerror = this.worker.onmessageerror = null;
    this.ended.abort(reason);
  }
}
