import { SlotbookError, type OptionSpeller } from '../errors.js';
import { joinText, type Cell, type Notebook } from '../notebook/types.js';

/** No cell could run, for want of a Python or a kernel. The message says how to get one. */
export class KernelError extends SlotbookError {
  override name = 'KernelError';
}

const SOURCE_LINES = 40;
// eslint-disable-next-line no-control-regex -- IPython colours its tracebacks.
const COLOUR = /\x1b\[[\d;]*[A-Za-z]/g;

/** The texts that are there, with blank lines between them and no colours. */
export function paragraphs(...texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join('\n\n').replace(COLOUR, '');
}

function indentedSource(cell: Cell): string {
  const lines = joinText(cell.source).split('\n');
  const shown = lines.length > SOURCE_LINES ? [...lines.slice(0, SOURCE_LINES), '…'] : lines;
  return shown.map(line => `    ${line}`).join('\n');
}

/**
 * A cell raised an error, ran out of time or took the kernel down. The message's first line says
 * which and why; the cell's source and traceback follow.
 *
 * @example
 * await executeNotebook(convertPyToNb('1 / 0')).catch(error => error.cell); // 1
 */
export class ExecutionError extends SlotbookError {
  override name = 'ExecutionError';
  /** The cell's traceback as plain text. It is empty if the cell raised nothing. */
  readonly traceback: string;

  constructor(
    summary: (spell: OptionSpeller) => string,
    /** The cell's position in the notebook, from 1. */
    readonly cell: number,
    /** The notebook as far as it ran. */
    readonly notebook: Notebook,
    /** What the kernel's process printed as it died. */
    printed?: string
  ) {
    const failed = notebook.cells[cell - 1];
    const outputs = failed.cell_type === 'code' ? failed.outputs : [];
    const raised = outputs.findLast(output => output.output_type === 'error');
    const traceback = paragraphs(raised?.traceback.join('\n'));
    super(spell => paragraphs(summary(spell), indentedSource(failed), traceback, printed));
    this.traceback = traceback;
  }
}

/** An error's message, less the source and the traceback of a failed cell. */
export function briefly(error: SlotbookError, text = error.message): string {
  return error instanceof ExecutionError ? text.split('\n', 1)[0] : text;
}
