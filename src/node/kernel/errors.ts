import { stripVTControlCharacters } from 'node:util';
import { CellFailure } from '../../core/kernel/errors.js';
import { SlotbookError } from '../../core/errors.js';
import { joinText, type Cell, type Notebook } from '../../core/notebook/types.js';
import { didYouMean } from '../../core/text/suggestion.js';
import type { Reply, Request } from './process.js';

/** No cell could run, for want of a Python or a kernel. The message says how to get one. */
export class KernelError extends SlotbookError {
  override name = 'KernelError';
}

/**
 * A cell raised an error, ran out of time or took the kernel down. The message's first line says
 * which and why; the cell's source and traceback follow.
 *
 * @example
 * await executeNotebook(convertPyToNb('1 / 0')).catch(error => error.cell); // 1
 */
export class ExecutionError extends CellFailure {
  override name = 'ExecutionError';
  declare readonly cell: number;
  declare readonly notebook: Notebook;
  /** The cell's traceback as plain text. It is empty if the cell raised nothing. */
  readonly traceback: string;

  constructor(message: string, cell: number, notebook: Notebook) {
    super(message, cell, notebook);
    this.traceback = paragraphs(tracebackOf(notebook.cells[cell - 1]));
  }
}

const SOURCE_LINES = 40;

function paragraphs(...texts: (string | undefined)[]): string {
  return stripVTControlCharacters(texts.filter(Boolean).join('\n\n'));
}

function quote(cell: Cell): string {
  const lines = joinText(cell.source).split('\n');
  const shown = lines.length > SOURCE_LINES ? [...lines.slice(0, SOURCE_LINES), '…'] : lines;
  return shown.map(line => `    ${line}`).join('\n');
}

function tracebackOf(cell: Cell | undefined): string | undefined {
  const outputs = cell?.cell_type === 'code' ? cell.outputs : [];
  return outputs.findLast(output => output.output_type === 'error')?.traceback.join('\n');
}

function ending(status: Reply['status']): string {
  if (status === -9) {
    return 'It was killed, as happens when memory runs out: load less data, or run fewer jobs at once.';
  }
  const how = status == null ? '' : status < 0 ? ` on signal ${-status}` : ` with status ${status}`;
  return `It ended${how}: look for an exit() call or a crash in a compiled library.`;
}

export function noPython(tried: { python: string; complaint: string }[]): KernelError {
  return new KernelError(
    [
      'Running a notebook needs a Python that has nbclient, and none was found.',
      ...tried.map(({ python, complaint }) => `  ${python}: ${complaint}`),
      'Run "python3 -m pip install nbclient ipykernel", or name a Python with --python or SLOTBOOK_PYTHON.'
    ].join('\n')
  );
}

/** The error that a reply other than `done` stands for. */
export function failureOf(reply: Reply, request: Request, python: string): SlotbookError {
  const { outcome, notebook, cell, detail, kernels = [] } = reply;
  const { kernel, timeout } = request;
  if (outcome === 'no-kernel') {
    const choose = `${didYouMean(kernel, kernels)} Choose one of ${kernels.join(', ')} with --kernel.`;
    const install = ` Run "${python} -m pip install ipykernel".`;
    const fix = kernel === 'python3' || !kernels.length ? install : choose;
    return new KernelError(`There is no kernel named "${kernel}".${fix}`);
  }
  if (!notebook || cell === undefined) {
    const fix = 'Check it with "jupyter kernelspec list", or choose another with --kernel.';
    return new KernelError(paragraphs(`The kernel "${kernel}" did not start. ${fix}`, detail));
  }
  const number = cell + 1;
  const failed = notebook.cells[cell];
  const [summary, more] =
    outcome === 'error'
      ? [`Cell ${number} failed with ${detail?.split('\n')[0]}`, tracebackOf(failed)]
      : outcome === 'timeout'
        ? [
            `Cell ${number} timed out${timeout ? ` after ${timeout} s. Allow more with --timeout` : ''}.`
          ]
        : [`The kernel died in cell ${number}. ${ending(reply.status)}`, detail];
  return new ExecutionError(paragraphs(summary, quote(failed), more), number, notebook);
}
