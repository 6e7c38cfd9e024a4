/** A reading can hold a column's million values, so only the latest few are kept. */
const MOST_KEPT = 24;

interface Reading {
  result: Promise<unknown>;
  stop: AbortController;
  /** Those who wait for it. Undefined stands for one who cannot give up. */
  askers: Set<AbortSignal | undefined>;
}

/** Readings of whole files. Each is made once for all who ask, and stops when all have given up. */
export class Readings {
  /** `lasts` tells the failures that a second try would only repeat. */
  constructor(private readonly lasts: (error: unknown) => boolean) {}

  async get<Result>(
    key: string,
    read: (signal: AbortSignal) => Promise<Result>,
    signal?: AbortSignal
  ): Promise<Result> {
    signal?.throwIfAborted();
    const reading = this._kept.get(key) ?? this.start(key, read);
    this._kept.delete(key);
    this._kept.set(key, reading);
    if (this._kept.size > MOST_KEPT) {
      this._kept.delete(this._kept.keys().next().value!);
    }

    const giveUp = () => {
      if ([...reading.askers].every(asker => asker?.aborted)) {
        this.forget(key, reading);
        reading.stop.abort();
      }
    };
    reading.askers.add(signal);
    signal?.addEventListener('abort', giveUp);
    try {
      return (await reading.result) as Result;
    } finally {
      signal?.removeEventListener('abort', giveUp);
      reading.askers.delete(signal);
    }
  }

  private start(key: string, read: (signal: AbortSignal) => Promise<unknown>): Reading {
    const stop = new AbortController();
    const reading: Reading = { result: read(stop.signal), stop, askers: new Set() };
    reading.result.catch(error => this.lasts(error) || this.forget(key, reading));
    return reading;
  }

  private forget(key: string, reading: Reading): void {
    if (this._kept.get(key) === reading) {
      this._kept.delete(key);
    }
  }

  private readonly _kept = new Map<string, Reading>();
}
