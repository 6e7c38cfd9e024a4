import type { Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { RunHost } from '../../core/run/host.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import { parseInWorker } from '../../ui/viewer/parser.js';
import { LARGEST_WHOLE, openBytes } from '../bytes.js';
import { explained } from '../server-error.js';
import { Readings } from '../templates/readings.js';
import type { ServerFiles } from './server-files.js';

/** A form checks its feed after each edit, and the run does so again. One reading serves them all. */
const readings = new Readings(error => error instanceof AmbiguousTableError);

export function serverProfiler(
  contents: Contents.IManager,
  files: ServerFiles,
  trans: TranslationBundle
): RunHost['profile'] {
  return async ({ path, ...options }, signal) => {
    const file = await files.model(path);
    if (!file || file.type === 'directory') {
      return undefined;
    }
    const read = (signal: AbortSignal) => {
      const source = openBytes(contents, file, LARGEST_WHOLE);
      return explained(
        parseInWorker('profile', source, { ...options, signal }, trans),
        path,
        trans
      );
    };
    const key = JSON.stringify([file.path, file.last_modified, file.size, options]);
    return readings.get(key, read, signal);
  };
}
