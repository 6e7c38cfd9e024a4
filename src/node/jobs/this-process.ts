/** How a batch's lock names this process, so that the next batch can tell that it was killed. */
import os from 'node:os';
import type { BatchProcess } from '../../core/batch/types.js';
import { digest } from '../../core/text/digest.js';
import { codeOf } from '../files/system-error.js';

const MACHINE = digest(os.hostname());

export const thisProcess: BatchProcess = {
  name: `${MACHINE} ${process.pid}`,
  hasEnded(name) {
    const [machine, pid] = name.split(' ');
    try {
      // Signal 0 only asks whether the process is there.
      return machine === MACHINE && !process.kill(Number(pid), 0);
    } catch (error) {
      return codeOf(error) === 'ESRCH';
    }
  }
};
