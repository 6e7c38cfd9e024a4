import { setMaxListeners } from 'node:events';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Lets `work` clean up after Ctrl-C or `kill`, and then ends the process by that same signal, so
 * that a shell loop stops too. A second signal does not wait.
 */
export async function interruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const stopListening = (): void => SIGNALS.forEach(name => process.off(name, interrupt));
  function interrupt(name: NodeJS.Signals): void {
    stopListening();
    controller.abort(name);
  }
  SIGNALS.forEach(name => process.on(name, interrupt));
  try {
    await work(signal);
  } catch (error) {
    if (!signal.aborted) {
      throw error;
    }
  } finally {
    stopListening();
  }
  if (signal.aborted) {
    process.exitCode = 1;
    process.kill(process.pid, signal.reason);
  }
}
