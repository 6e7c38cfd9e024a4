/** Follows what an open notebook's kernel runs, and saves what that shows with the notebook. */
import { isCodeCellModel, type ICellModel } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { KernelMessage } from '@jupyterlab/services';
import { only, SlotbookError } from '../../core/errors.js';
import { MARKS_KEY } from '../../core/notebook/metadata.js';
import { storedMarks } from '../../core/freshness/marks.js';
import { RunLog } from '../../core/freshness/run-log.js';
import { isSameJson } from '../../core/json/values.js';
import { readResults, RESULTS_KEY } from '../../core/markdown/results.js';
import { RESULTS_MIME_TYPE, resultsIn } from '../../core/notebook/evaluation.js';
import type { Cell, CodeCell, Metadata, Output } from '../../core/notebook/types.js';

/** Outputs can be large, so they are copied only for the few cells that need them. */
function cellOf(model: ICellModel): Cell {
  const code = isCodeCellModel(model) ? model : undefined;
  return {
    id: model.id,
    cell_type: model.type,
    source: model.sharedModel.getSource(),
    metadata: model.metadata,
    execution_count: code?.executionCount ?? null,
    get outputs() {
      return code?.sharedModel.getOutputs() ?? [];
    }
  } as Cell;
}

export class RunRecorder {
  /** There is none for a notebook whose marks cannot be read. Its export says so. */
  private log?: RunLog;
  private isSaving = false;

  /** `context` must be ready. */
  constructor(private readonly context: NotebookPanel['context']) {
    const { model, sessionContext } = context;
    this.open();
    Array.from(model.cells, cell => this.follow(cell));
    model.cells.changed.connect((_, { newValues }) => newValues.forEach(cell => this.follow(cell)));
    sessionContext.iopubMessage.connect((_, message) => this.hear(message));
    context.saveState.connect((_, state) => {
      this.isSaving = state === 'started';
      if (this.isSaving) {
        this.save();
      }
    });
    context.fileChanged.connect(() => {
      // The file may have been read again. A notebook that is as it was saved loses nothing by this.
      if (!this.isSaving && !model.collaborative) {
        setTimeout(() => model.isDisposed || model.dirty || this.open());
      }
    });
  }

  /** What the notebook's metadata is to have under `MARKS_KEY`, as things stand. */
  marks(): unknown {
    const notebook = this.notebook();
    return this.log ? storedMarks(this.log.findStale(notebook)) : notebook.metadata[MARKS_KEY];
  }

  private notebook() {
    const { cells, metadata } = this.context.model;
    return { cells: Array.from(cells, cellOf), metadata: metadata as Metadata };
  }

  private open(): void {
    try {
      this.log = new RunLog(this.notebook());
    } catch (error) {
      only(SlotbookError, error);
      this.log = undefined;
    }
  }

  private follow(cell: ICellModel): void {
    cell?.stateChanged.connect((_, { name, newValue }) => {
      if (name === 'executionCount' && newValue !== null) {
        const first = this.context.model.sharedModel.cells.find(
          each => each.cell_type === 'code' && each.getSource().trim() !== ''
        );
        this.log?.finished(cellOf(cell) as CodeCell, first?.id === cell.id);
      }
    });
  }

  private hear(message: KernelMessage.IMessage): void {
    if (KernelMessage.isExecuteInputMsg(message)) {
      const { execution_count: count, code } = message.content;
      // The evaluation of a text's expressions is no cell, whatever count a kernel gives it.
      if (!code.includes(RESULTS_MIME_TYPE)) {
        this.log?.started(count ?? 0, code);
      }
    } else if (KernelMessage.isDisplayDataMsg(message)) {
      const results = resultsIn([message.content as Output]);
      this.log?.evaluated(readResults({ [RESULTS_KEY]: results }));
    }
  }

  private save(): void {
    const { model } = this.context;
    const marks = this.marks();
    if (isSameJson(marks, model.getMetadata(MARKS_KEY))) {
      return;
    }
    if (marks === undefined) {
      model.deleteMetadata(MARKS_KEY);
    } else {
      model.setMetadata(MARKS_KEY, marks);
    }
  }
}
