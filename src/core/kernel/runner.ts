/** An unattended run: the rules that hold however the kernel is reached. */
import type { OptionSpeller } from '../errors.js';
import { withEvaluations, withResults } from '../notebook/evaluation.js';
import { isPython } from '../notebook/language.js';
import { MARKS_KEY, section, without } from '../notebook/metadata.js';
import { notesOf } from '../notebook/notes.js';
import { withOwnCode, withRunnableCode } from '../notebook/quarto/running.js';
import { joinText, type Notebook } from '../notebook/types.js';
import { ExecutionError } from './errors.js';
import { exitWarning, isCleanExit, withoutExit } from './exit.js';

/** What a runner is asked, as plain JSON, so that it can be on another machine. */
export interface KernelRequest {
  notebook: Notebook;
  kernel: string;
  /** The seconds that one cell may take. */
  timeout?: number;
  /** Whether cells keep the times at which they ran. */
  timed: boolean;
  /** Another notebook is likely to follow, so its kernel can start already. */
  more: boolean;
  /**
   * Python expressions to evaluate before the first cell, and after the last that runs. They have
   * no execution count, history or output. The second's value comes back as JSON: see `asJson`.
   */
  around?: { before: string; after: string };
  /** One more such expression, which is evaluated first of all. */
  prepare?: string;
}

/**
 * An expression whose plain text is the JSON of the given one's value. A notebook can replace the
 * formatter of plain text, as rich does, but IPython prefers an object's own bundle.
 */
export const asJson = (expression: string): string =>
  `(lambda text: __import__("builtins").type("Json", (), {
    "_repr_mimebundle_": lambda *_, **__: {"text/plain": text}
  })())(__import__("json").dumps(${expression}))`;

/**
 * IPython's `exit()` lets the cells go on for a moment, and then ends the kernel: here it is
 * Python's. And as it shuts down, ipykernel can wait ten seconds for output from a thread that it
 * has stopped. It would be killed meanwhile, and lose what it had written to files that are open.
 */
const PREPARE = `exec("""
import sys
from ipykernel.iostream import OutStream
type(shell.exiter).__call__ = staticmethod(sys.exit)
shell.observe(lambda _: setattr(OutStream, "flush_timeout", 0), "exit_now")
""", {"shell": get_ipython()})`;

/** Why a run ended in the cell of this index. */
export type Stop = { cell: number } & (
  | { cause: 'error'; ename: string; evalue: string }
  | { cause: 'timeout' }
  /** The kernel, or some of its output, was lost. `summary` is a sentence that names the cell. */
  | { cause: 'lost'; summary: string; printed?: string }
);

export interface KernelReply {
  /** As far as it ran. */
  notebook: Notebook;
  stop?: Stop;
  /** The JSON of `around.after`, if the kernel lived to evaluate it. */
  observed?: string;
}

export interface RunWatcher {
  /** Ends the kernel, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as each cell starts, with its position from 1 and the number of cells. */
  onCell?(cell: number, cells: number): void;
  /** Gets what the cells print, as it comes. */
  onPrinted?(text: string): void;
}

/** Runs notebooks one after another, each in a fresh kernel. It must be closed. */
export interface KernelRunner {
  /** Throws a `KernelError` if no kernel starts. */
  run(request: KernelRequest, watcher: RunWatcher): Promise<KernelReply>;
  close(): Promise<void>;
}

export interface RunSettings {
  /** The kernel's name. By default the notebook's, or else `python3`. */
  kernel?: string;
  /** How many seconds one cell may take. By default there is no limit. */
  timeout?: number;
}

export interface RunNotebookOptions extends RunSettings, RunWatcher {
  timed?: boolean;
  more?: boolean;
  onWarning?(message: string): void;
}

/** Outputs of an earlier run would pass for this one's, in the cells after a failure. */
function withoutOutputs(notebook: Notebook): Notebook {
  const metadata = without(notebook.metadata, ['widgets', MARKS_KEY]);
  const cells = notebook.cells.map(cell => ({
    ...cell,
    source: joinText(cell.source),
    ...(cell.cell_type === 'code' && { outputs: [], execution_count: null })
  }));
  return { ...notebook, metadata, cells };
}

function summaryOf(stop: Stop, { timeout }: KernelRequest, spell: OptionSpeller): string {
  const cell = `Cell ${stop.cell + 1}`;
  if (stop.cause === 'timeout') {
    return `${cell} timed out${timeout ? ` after ${timeout} s. Allow more with ${spell('timeout')}` : ''}.`;
  }
  return stop.cause === 'lost'
    ? stop.summary
    : `${cell} failed with ${stop.ename}: ${stop.evalue.split('\n')[0]}`;
}

/** Runs every cell and every expression in the text. A cell that fails is an `ExecutionError`. */
export async function runNotebook(
  runner: KernelRunner,
  given: Notebook,
  { kernel, timeout, timed, more = false, onWarning, ...watcher }: RunNotebookOptions
): Promise<Notebook> {
  const original = withoutOutputs(given);
  const request: KernelRequest = {
    notebook: withEvaluations(withRunnableCode(original)),
    kernel: kernel ?? String(section(original.metadata, 'kernelspec').name || 'python3'),
    timeout: timeout && Math.ceil(timeout),
    timed: timed || section(section(original.metadata, 'slotbook'), 'report').date === 'run',
    more,
    ...(isPython(original.metadata) && { prepare: PREPARE })
  };
  watcher.signal?.throwIfAborted();
  const { notebook: ran, stop } = await runner.run(request, watcher);
  const notebook = withOwnCode(withResults(ran, original), original);
  notesOf(notebook).forEach(note => onWarning?.(note));
  if (!stop) {
    return notebook;
  }
  const last = notebook.cells[stop.cell];
  if (stop.cause !== 'error' || !isCleanExit(stop) || last.cell_type !== 'code') {
    const printed = stop.cause === 'lost' ? stop.printed : undefined;
    const summary = (spell: OptionSpeller): string => summaryOf(stop, request, spell);
    throw new ExecutionError(summary, stop.cell + 1, notebook, printed);
  }
  last.outputs = withoutExit(last.outputs);
  const warning = exitWarning(notebook, stop.cell + 1);
  if (warning) {
    onWarning?.(warning);
  }
  return notebook;
}
