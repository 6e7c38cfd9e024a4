/** Runs one row of a batch on an executor's worker. Its other end is `remoteRunner`. */
import { only, SlotbookError } from '../../../core/errors.js';
import type { KernelRequest } from '../../../core/kernel/runner.js';
import { LocalRunner, type LocalSettings } from '../../kernel/local-runner.js';
import type { Call } from '../call.js';
import { failureOf } from '../failure.js';
import type { RemoteReply } from '../remote-runner.js';

export default function row(
  { request, settings }: { request: KernelRequest; settings: LocalSettings },
  { signal }: Call
): Promise<RemoteReply> {
  const runner = new LocalRunner(settings);
  return runner
    .run(request, { signal })
    .catch(error => ({ error: failureOf(only(SlotbookError, error)) }))
    .finally(() => runner.close());
}
