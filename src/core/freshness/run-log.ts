/**
 * What a notebook's kernels ran, with which code and in which order. A result is current if its
 * cell ran as it now reads, straight after the code cell above it, whose result is current too.
 */
import { readResults, type Result } from '../markdown/results.js';
import { isPython } from '../notebook/language.js';
import { joinText, type Cell, type CodeCell, type Notebook } from '../notebook/types.js';
import { digestCode } from './code-digest.js';
import { digestOutputs, readMarks, resultId, type StaleMark, type StaleReason } from './marks.js';

/** One execution in a kernel. */
interface Run {
  /** Rises with time, through all kernels. It is 0 for a result that came with the file. */
  time: number;
  /** Null for a cell that had not run when the file was opened. */
  count: number | null;
  source: string;
  /** What the same kernel ran before it. There is none if that was not seen. */
  previous?: Run;
  /** The id of the cell that took its result. A console's run has none. */
  cell?: string;
  /** No code stood above that cell. */
  wasFirst?: boolean;
  outputs?: string;
  failed?: boolean;
  /** What the file said of it. */
  marks?: StaleMark[];
}

/** Stands before the first run of every kernel. */
const START: Run = { time: 0, count: 0, source: '' };

const valueKey = (expression: string, { kind, text }: Result) =>
  JSON.stringify([expression, kind, text]);

const hasResult = (cell: CodeCell) => cell.execution_count !== null || cell.outputs.length > 0;

/** JupyterLab sends an empty cell to no kernel. */
const isEmpty = (cell: CodeCell) => joinText(cell.source).trim() === '' && !hasResult(cell);

export class RunLog {
  /** The present kernel's runs, by execution count. */
  private readonly inKernel: Run[] = [START];
  /** Each cell's runs, the latest last. An undo can bring back the result of any. */
  private readonly byCell = new Map<string, Run[]>();
  /** For each value of an expression, the runs straight after which it had that value. */
  private readonly values = new Map<string, Set<Run>>();
  private time = 0;

  /** The results that a notebook is opened with count as one run from the top, unless marked. */
  constructor({ cells, metadata }: Pick<Notebook, 'cells' | 'metadata'>) {
    const saved = readMarks(metadata);
    let above = START;
    let latest: [Run, CodeCell] | undefined;
    for (const cell of cells) {
      const id = saved.length > 0 && resultId(cell);
      const marks = saved.filter(({ result }) => result === id);
      if (cell.cell_type === 'markdown' && marks.length === 0) {
        this.noteValues(readResults(cell.metadata), above);
      } else if (cell.cell_type === 'code' && !isEmpty(cell)) {
        const [count, source] = [cell.execution_count, joinText(cell.source)];
        const run: Run = { time: 0, count, source, previous: above, cell: cell.id, marks };
        this.byCell.set(cell.id!, [run]);
        above = hasResult(cell) ? run : above;
        latest = (count ?? 0) > (latest?.[0].count ?? 0) ? [run, cell] : latest;
      }
    }
    // After a reload of the page, the kernel goes on from where the file ends.
    if (latest) {
      latest[0].outputs = digestOutputs(latest[1].outputs);
      this.inKernel[latest[0].count!] = latest[0];
    }
  }

  /** The kernel starts on `source`. A count that it has had before means a new kernel or a retry. */
  started(count: number, source: string): void {
    if (count > 0) {
      this.inKernel.length = count;
      this.inKernel.push({ time: ++this.time, count, source, previous: this.inKernel[count - 1] });
    }
  }

  /** `cell` has been given an execution count, and has the outputs of that run. */
  finished(cell: CodeCell, isFirst: boolean): void {
    const run = this.inKernel[cell.execution_count ?? 0];
    if (run && run !== START && run.cell === undefined) {
      run.cell = cell.id;
      run.wasFirst = isFirst;
      run.outputs = digestOutputs(cell.outputs);
      run.failed = cell.outputs.some(({ output_type }) => output_type === 'error');
      this.byCell.set(cell.id!, [...(this.byCell.get(cell.id!) ?? []), run]);
    }
  }

  /** The kernel has evaluated inline expressions. */
  evaluated(results: ReadonlyMap<string, Result>): void {
    const [first] = results.values();
    const after = this.inKernel[first?.after ?? -1];
    if (after) {
      this.noteValues(results, after);
    }
  }

  /** The cells at which the notebook's results stop following from one another. */
  findStale({ cells, metadata }: Pick<Notebook, 'cells' | 'metadata'>): StaleMark[] {
    const codeOf = (source: string) => digestCode(source, isPython(metadata));
    const marks: StaleMark[] = [];
    const mark = (cell: Cell, reason: StaleReason, code?: string) =>
      marks.push({ result: resultId(cell), reason, ...(code !== undefined && { code }) });
    let above = START;
    /** The cells since `above` that have code and have not run, with what the file said of each. */
    let unrun: { cell: Cell; isAsSaved: boolean }[] = [];
    const passUnrun = (isSavedResult: boolean) => {
      unrun.forEach(({ cell, isAsSaved }) => (isAsSaved && isSavedResult) || mark(cell, 'skipped'));
      unrun = [];
    };

    const last = cells.findLastIndex(cell =>
      cell.cell_type === 'code' ? hasResult(cell) : readResults(cell.metadata).size > 0
    );
    for (const cell of cells.slice(0, last + 1)) {
      if (cell.cell_type !== 'code') {
        const shown = [...readResults(cell.metadata)].filter(
          ([, { kind, after }]) => kind !== 'error' && after !== undefined
        );
        if (shown.some(value => !this.values.get(valueKey(...value))?.has(above))) {
          mark(cell, 'values');
        }
        if (shown.length > 0) {
          passUnrun(above.time === 0);
        }
        continue;
      }
      if (isEmpty(cell)) {
        continue;
      }
      const source = joinText(cell.source);
      const run = this.byCell
        .get(cell.id!)
        ?.findLast(({ count }) => count === (cell.execution_count ?? count));
      const isSame = !!run && (run.source === source || codeOf(run.source) === codeOf(source));
      if (!hasResult(cell) && (run?.count ?? null) === null) {
        if (codeOf(source) !== '') {
          unrun.push({ cell, isAsSaved: isSame && !run.marks?.length });
        }
        continue;
      }
      passUnrun(run?.time === 0);
      const saved = run?.marks ?? [];
      const ranAs = saved.find(({ reason }) => reason === 'edited')?.code;
      if (run && (ranAs === undefined ? !isSame : ranAs !== codeOf(source))) {
        mark(cell, 'edited', ranAs ?? codeOf(run.source));
      }
      const reason =
        saved.find(each => each.reason !== 'edited')?.reason ??
        (run ? faultOf(run, above) : 'order');
      if (reason) {
        mark(cell, reason);
      }
      above = run ?? above;
    }
    return marks;
  }

  private noteValues(results: ReadonlyMap<string, Result>, after: Run): void {
    for (const key of [...results].map(value => valueKey(...value))) {
      this.values.set(key, (this.values.get(key) ?? new Set<Run>()).add(after));
    }
  }
}

/**
 * Why `run` does not follow from the run `above` it. The first cell may follow anything, so that
 * Run All can be repeated, and a cell may follow its own earlier tries.
 */
function faultOf(run: Run, above: Run): StaleReason | undefined {
  if (above === START && run.wasFirst) {
    return undefined;
  }
  if (above.time > run.time) {
    return 'older';
  }
  const tries: Run[] = [];
  let before = run.previous;
  for (; before && before.cell === run.cell; before = before.previous) {
    tries.push(before);
  }
  if (before !== above) {
    return 'order';
  }
  // The same code may have made its changes twice, unless it is seen to give the same result.
  const isRepeated = ({ source, failed, outputs }: Run) =>
    source === run.source && !failed && (!outputs || outputs !== run.outputs);
  return tries.some(isRepeated) ? 'twice' : undefined;
}
