import { SlotbookError } from '../../core/errors.js';
import type { KernelReply, KernelRunner } from '../../core/kernel/runner.js';
import type { LocalSettings } from '../kernel/local-runner.js';
import type { Call } from './call.js';
import type { Failure } from './failure.js';

export type RemoteReply = KernelReply | { error: Failure };

/** Has Python's executor run each notebook, by way of methods/row.ts on one of its workers. */
export function remoteRunner(call: Call, { cwd, python }: LocalSettings): KernelRunner {
  return {
    async run(request) {
      const task = { request: { ...request, more: false }, settings: { cwd, python } };
      const reply = (await call.ask('row', task)) as RemoteReply;
      if ('error' in reply) {
        // One worker's want of a kernel says nothing of the others, so it fails only the row.
        throw new SlotbookError(reply.error.message);
      }
      return reply;
    },
    close: async () => undefined
  };
}
