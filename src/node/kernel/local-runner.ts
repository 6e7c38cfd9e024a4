/** Runs notebooks in kernels of this machine, through nbclient. */
import { statSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { KernelError, paragraphs } from '../../core/kernel/errors.js';
import {
  asJson,
  runNotebook,
  type KernelReply,
  type KernelRequest,
  type KernelRunner,
  type RunSettings,
  type RunWatcher
} from '../../core/kernel/runner.js';
import { checkNotebook } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { RunnerProcess, type ProcessReply } from './process.js';
import { candidatePythons } from './pythons.js';

export interface LocalSettings {
  /** The kernel's working folder. By default, this process's. */
  cwd?: string;
  /** The Python that has nbclient, or its virtual environment. By default it is looked for. */
  python?: string;
}

export interface ExecuteOptions extends RunSettings, LocalSettings {
  /** Stops the kernel, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Told when a cell ends the run early with a clean `sys.exit`. */
  onWarning?: (message: string) => void;
}

function howItEnded(status: ProcessReply['status']): string {
  if (status === -9) {
    return 'It was killed, as happens when memory runs out: load less data, or run fewer jobs at once.';
  }
  const how = status == null ? '' : status < 0 ? ` on signal ${-status}` : ` with status ${status}`;
  return `It ended${how}: look for os._exit or a crash in a compiled library.`;
}

function replyOf(reply: ProcessReply, kernel: string, python: string): KernelReply {
  const { outcome, notebook, cell, detail, kernels = [] } = reply;
  if (outcome === 'no-kernel') {
    throw new KernelError(spell => {
      const choose = `${didYouMean(kernel, kernels)} Choose one of ${kernels.join(', ')} with ${spell('kernel')}.`;
      const install = ` Run "${python} -m pip install ipykernel".`;
      return `There is no kernel named "${kernel}".${kernel === 'python3' || !kernels.length ? install : choose}`;
    });
  }
  if (notebook && outcome === 'done') {
    return { notebook };
  }
  if (!notebook || cell === undefined) {
    throw new KernelError(spell => {
      const fix = `Check it with "jupyter kernelspec list", or choose another with ${spell('kernel')}.`;
      return paragraphs(`The kernel "${kernel}" did not start. ${fix}`, detail);
    });
  }
  if (outcome === 'died') {
    const summary = `The kernel died in cell ${cell + 1}. ${howItEnded(reply.status)}`;
    return { notebook, stop: { cell, cause: 'lost', summary, printed: detail } };
  }
  const { raised } = reply;
  return {
    notebook,
    stop: raised ? { cell, cause: 'error', ...raised } : { cell, cause: 'timeout' }
  };
}

export class LocalRunner implements KernelRunner {
  private process?: RunnerProcess;

  /** The kernels of runners that have the same `batch` share the tables that they parse. */
  constructor(
    private readonly settings: LocalSettings,
    private readonly batch?: string
  ) {}

  async run(request: KernelRequest, watcher: RunWatcher): Promise<KernelReply> {
    const { signal } = watcher;
    const { cwd = '.' } = this.settings;
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new KernelError(`The working folder ${cwd} does not exist.`);
    }
    const abort = (): void => void this.process?.close();
    signal?.addEventListener('abort', abort);
    try {
      const process = this.process ?? (await this.start(signal));
      const { batch } = this;
      const around = request.around && { ...request.around, after: asJson(request.around.after) };
      const reply = await process.run(
        { ...request, around, cwd: path.resolve(cwd), batch },
        watcher
      );
      signal?.throwIfAborted();
      if (!reply) {
        throw new SlotbookError(
          `${process.python} ended while it ran the notebook: ${process.complaint}`
        );
      }
      const observed = reply.observed ?? undefined;
      return { ...replyOf(reply, request.kernel, process.python), observed };
    } catch (error) {
      await this.close();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    await this.process?.close();
    this.process = undefined;
  }

  private async start(signal?: AbortSignal): Promise<RunnerProcess> {
    const complaints: string[] = [];
    for (const python of candidatePythons(this.settings.python)) {
      this.process = new RunnerProcess(python);
      if (await this.process.isReady()) {
        return this.process;
      }
      signal?.throwIfAborted();
      complaints.push(`  ${python}: ${this.process.complaint}`);
    }
    throw new KernelError(spell =>
      [
        'Running a notebook needs a Python that has nbclient, and none was found.',
        ...complaints,
        `Run "python3 -m pip install nbclient ipykernel", or name a Python with ${spell('python')} or SLOTBOOK_PYTHON.`
      ].join('\n')
    );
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
  { cwd, python, ...options }: ExecuteOptions = {}
): Promise<Notebook> {
  const runner = new LocalRunner({ cwd, python });
  try {
    return await runNotebook(runner, checkNotebook(notebook), options);
  } finally {
    await runner.close();
  }
}
