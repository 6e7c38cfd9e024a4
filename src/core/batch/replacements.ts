/** Finds the rows whose data was replaced after the batch had begun to use it. */
import { CERTAINTY, type Reads, type ReadSource } from '../kernel/watch.js';
import type { Doubt } from '../run/doubts.js';
import { CHANGED, sourceKey, type Fingerprint, type Source } from './fingerprints.js';

interface Version {
  /** A stamp can be compared only with another from the same machine. */
  machine?: string;
  stamp?: string;
  fingerprint: Fingerprint;
}

function isSame(one: Version, other: Version): boolean {
  const isOneMachine = one.machine === other.machine;
  if (isOneMachine && one.stamp === other.stamp) {
    return true;
  }
  const isKnown = [one, other].every(({ fingerprint = CHANGED }) => fingerprint !== CHANGED);
  return isKnown ? one.fingerprint === other.fingerprint : !isOneMachine;
}

export class Replacements {
  /** Each source as the first row to read it had it, from start to end. */
  private readonly firsts = new Map<string, Version>();
  /** What the rows write themselves, such as a cache, is expected to change. */
  private readonly written = new Set<string>();

  /** A row that is kept has read this source. */
  keep(source: Source, fingerprint: Fingerprint): void {
    this.firsts.set(sourceKey(source), { fingerprint });
  }

  /** `fingerprints` are of the sources as the row left them. */
  doubtsOf({ machine, sources, written }: Reads, fingerprints: Fingerprint[]): Doubt[] {
    written.forEach(path => this.written.add(path));
    const replaced = sources.filter((source, i) => {
      const { stamp, lines } = source;
      // A folder's fingerprint has its files' times, in which two machines' copies differ.
      const fingerprint = lines ? undefined : fingerprints[i];
      const version = { machine, stamp: lines ? fingerprints[i] : stamp?.join(), fingerprint };
      return this.isReplaced(source, version);
    });
    return replaced.map(({ kind, path }) => ({
      code: 'stale',
      place: kind === 'log' ? path.replace(/[-.]wal$/, '') : path,
      message:
        'It changed while the batch ran, so this report may not agree with the others. Resume the batch, to make them all from the new data.'
    }));
  }

  private isReplaced(source: ReadSource, version: Version): boolean {
    const { certainty, hasChanged, path, stamp, lines } = source;
    if (certainty === CERTAINTY.mentioned || this.written.has(path)) {
      return false;
    }
    const first = this.firsts.get(sourceKey(source));
    if (!first && !hasChanged) {
      this.firsts.set(sourceKey(source), version);
    }
    // A file that is gone has been tidied away, or was a database's log.
    if (!stamp && !lines) {
      return false;
    }
    // Until a row has left it alone, a file that was only named may be one that each row writes.
    return first ? !isSame(first, version) : hasChanged && certainty === CERTAINTY.opened;
  }
}
