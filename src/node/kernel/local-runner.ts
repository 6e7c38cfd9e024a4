import { statSync } from 'node:fs';
import path from 'node:path';
import { exitWarning, isCleanExit, unrun, withoutExit } from '../../core/kernel/exit.js';
import { SlotbookError } from '../../core/errors.js';
import { withEvaluations, withResults } from '../../core/notebook/evaluation.js';
import { checkNotebook } from '../../core/notebook/ipynb.js';
import { section } from '../../core/notebook/metadata.js';
import type { Notebook } from '../../core/notebook/types.js';
import { failureOf, KernelError, noPython } from './errors.js';
import { candidatePythons } from './pythons.js';
import { Runner } from './process.js';

export interface ExecuteOptions {
  /** The kernel's working folder. By default, this process's. */
  cwd?: string;
  /** The kernel's name. By default the notebook's, or else `python3`. */
  kernel?: string;
  /** How many seconds one cell may take. By default there is no limit. */
  timeout?: number;
  /** The Python that has nbclient, or its virtual environment. By default it is looked for. */
  python?: string;
  /** Stops the kernel, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Told when a cell ends the run early with a clean `sys.exit`. */
  onWarning?: (message: string) => void;
}

/** Runs notebooks one after another, each in a fresh kernel. Close it when done. */
export class Executor {
  private runner?: Runner;
  private readonly onAbort = (): void => void this.runner?.close();

  constructor(private readonly options: ExecuteOptions) {
    options.signal?.addEventListener('abort', this.onAbort);
  }

  /** With `more`, the next notebook's kernel starts while this one runs. */
  async execute(given: Notebook, more = false, warn = this.options.onWarning): Promise<Notebook> {
    const { cwd = '.', timeout, signal } = this.options;
    const notebook = unrun(checkNotebook(given));
    const kernel =
      this.options.kernel ?? String(section(notebook.metadata, 'kernelspec').name || 'python3');
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new KernelError(`The working folder ${cwd} does not exist.`);
    }
    const request = {
      notebook: withEvaluations(notebook),
      kernel,
      cwd: path.resolve(cwd),
      timeout: timeout && Math.ceil(timeout),
      timed: section(section(notebook.metadata, 'slotbook'), 'report').date === 'run',
      more
    };
    const runner = this.runner ?? (await this.start());
    const reply = await runner.run(request).catch(async error => {
      await this.stop();
      throw error;
    });
    signal?.throwIfAborted();
    if (!reply) {
      await this.stop();
      throw new SlotbookError(
        `${runner.python} ended while it ran the notebook: ${runner.complaint}`
      );
    }
    reply.notebook &&= withResults(reply.notebook, notebook);
    const last = reply.notebook?.cells[reply.cell ?? -1];
    if (reply.raised && isCleanExit(reply.raised) && last?.cell_type === 'code') {
      last.outputs = withoutExit(last.outputs);
      const warning = exitWarning(reply.notebook!, reply.cell! + 1);
      if (warning) {
        warn?.(warning);
      }
    } else if (reply.outcome !== 'done') {
      throw failureOf(reply, request, runner.python);
    }
    return reply.notebook!;
  }

  async close(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.onAbort);
    await this.stop();
  }

  private async stop(): Promise<void> {
    await this.runner?.close();
    this.runner = undefined;
  }

  private async start(): Promise<Runner> {
    const tried: Runner[] = [];
    for (const python of candidatePythons(this.options.python)) {
      this.options.signal?.throwIfAborted();
      this.runner = new Runner(python);
      if (await this.runner.isReady()) {
        return this.runner;
      }
      tried.push(this.runner);
    }
    this.runner = undefined;
    this.options.signal?.throwIfAborted();
    throw noPython(tried);
  }
}

/**
 * Runs a notebook, Coda included, in a fresh kernel through nbclient, and gives a new notebook
 * with the outputs. It throws an `ExecutionError` for a failing cell and a `KernelError` when
 * there is no Python or kernel. The kernel has ended by the time that it returns or throws.
 *
 * @example
 * const done = await executeNotebook(convertPyToNb('6 * 7'), { timeout: 60 });
 * done.cells[0].outputs[0].data['text/plain']; // '42'
 */
export async function executeNotebook(
  notebook: Notebook,
  options: ExecuteOptions = {}
): Promise<Notebook> {
  const executor = new Executor(options);
  try {
    return await executor.execute(notebook);
  } finally {
    await executor.close();
  }
}
