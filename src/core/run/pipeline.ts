/** The one way from a request to a report: fill, run, judge, render, write. */
import { only, SlotbookError } from '../errors.js';
import { ExecutionError } from '../kernel/errors.js';
import { runNotebook } from '../kernel/runner.js';
import type { Notebook } from '../notebook/types.js';
import { keepFailedRun } from './failed-run.js';
import { notebookOf } from './fill.js';
import { judge } from './judge.js';
import { render } from './render.js';
import type { Outcome, RunContext, RunHost, RunRequest } from './request.js';

/** For a caller that takes what it needs from the outcome, and wants no file. */
export const IN_MEMORY: RunContext = { write: async () => undefined, keepsFailedRun: false };

async function run(
  notebook: Notebook,
  { execute, report }: RunRequest,
  host: RunHost,
  { runner: shared, more, signal, onCell }: RunContext,
  onWarning: (message: string) => void
): Promise<Notebook> {
  const runner = shared ?? host.newRunner();
  try {
    const timed = report?.date === 'run';
    const options = { ...execute, timed, more, signal, onCell, onWarning };
    return await runNotebook(runner, notebook, options);
  } finally {
    await (shared ? undefined : runner.close());
  }
}

/**
 * No output is written until all of them are ready. Whatever goes wrong with the user's files or
 * code is in the outcome; this throws only when it is cancelled, or for a fault in Slotbook.
 */
export async function makeReport(
  request: RunRequest,
  host: RunHost,
  context: RunContext = {}
): Promise<Outcome> {
  const { outputs, execute, force = false } = request;
  const { signal, write = ({ path }, content) => host.files.write(path, content, { force }) } =
    context;
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  let notebook = notebookOf(request, host);
  try {
    notebook = execute ? await run(notebook, request, host, context, warn) : notebook;
    judge(notebook, request).forEach(warn);
    const contents = await render(notebook, request, host, { ...context, warn });
    signal?.throwIfAborted();
    for (const [i, output] of outputs.entries()) {
      await write(output, contents[i]);
    }
    return { state: 'made', notebook, contents, warnings: [...warnings] };
  } catch (thrown) {
    signal?.throwIfAborted();
    const error = only(SlotbookError, thrown);
    let failedNotebook: string | undefined;
    if (error instanceof ExecutionError) {
      notebook = error.notebook;
      if (context.keepsFailedRun ?? true) {
        failedNotebook = await keepFailedRun(notebook, request, host, warn);
      }
    }
    return {
      state: 'failed',
      notebook,
      contents: [],
      warnings: [...warnings],
      error,
      failedNotebook
    };
  }
}
