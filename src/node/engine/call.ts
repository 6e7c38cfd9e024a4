import type { Payload } from './channel.js';

/** One call from Python, as a method sees it. The working folder and environment are Python's. */
export interface Call {
  /** Aborted on Ctrl-C, and when Python has gone. */
  signal: AbortSignal;
  /** Becomes a Python warning. */
  warn(message: string): void;
  /** Calls the handler that Python gave for `event`, with `data` and the payloads. */
  emit(event: string, data: unknown, payloads?: Payload[]): Promise<void>;
  /** Like `emit`, and gives what the handler returns, or the result of the Future that it returns. */
  ask(event: string, data: unknown): Promise<unknown>;
}

/** It takes and gives what JSON can hold. A `SlotbookError` is raised in Python under its name. */
export type Method = (params: never, call: Call) => unknown;
