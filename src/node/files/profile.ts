import type { RunHost } from '../../core/run/host.js';
import { dataFile, isFile } from './read.js';
import { withTable } from './table-source.js';

/** Profiles tables whose paths start at the kernel's folder. */
export function diskProfiler(folder: string): RunHost['profile'] {
  return async ({ path, dialect, text }, signal) => {
    const file = dataFile(path, folder);
    if (!isFile(file)) {
      return undefined;
    }
    const { profileTable } = await import('../../core/history/profiling.js');
    return withTable(file, dialect, source => profileTable(source, { dialect, text, signal }));
  };
}
