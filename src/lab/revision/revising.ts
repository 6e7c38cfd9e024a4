/** What Edit Template Values and Update from Template share: a fill, its form, and its revision. */
import { InputDialog, Notification } from '@jupyterlab/apputils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { SlotbookError } from '../../core/errors.js';
import { cautionText, type Caution } from '../../core/revision/cautions.js';
import type { Fill } from '../../core/revision/fills.js';
import { planRevision, type Choice, type RevisionPlan } from '../../core/revision/plan.js';
import type { TemplateSourceRecord } from '../../core/revision/source.js';
import type { FilledTemplate } from '../../core/template/index.js';
import type { FormRequest } from '../templates/requests.js';
import type { Workbench } from '../templates/workbench.js';
import { applyRevision, noFills, readState, type NotebookState } from './notebook.js';

export interface Revising {
  panel: NotebookPanel;
  workbench: Workbench;
  trans: TranslationBundle;
  /** The id of the command that is running. */
  command: string;
  /** Brings the notebook to the front. */
  reveal(): void;
}

export function choiceOf({ trans }: Revising, args: ReadonlyPartialJSONObject): Choice | undefined {
  const { conflicts } = args;
  if (conflicts !== undefined && conflicts !== 'keep' && conflicts !== 'replace') {
    throw new SlotbookError(trans.__('"conflicts" must be "keep" or "replace".'));
  }
  return conflicts;
}

/** The fill that `args` names, or else the active cell's, or the one that the user picks. */
export async function chooseFill(
  { panel, trans }: Revising,
  args: ReadonlyPartialJSONObject,
  title: string,
  among?: Fill[]
): Promise<Fill | undefined> {
  const { fills } = readState(panel, trans);
  if (fills.length === 0) {
    throw noFills(panel, trans);
  }
  if (args.fill !== undefined) {
    const fill = fills.find((_, index) => index === args.fill);
    if (!fill) {
      throw new SlotbookError(trans.__('"fill" must be a number from 0 to %1.', fills.length - 1));
    }
    return fill;
  }
  const offered = among ?? fills;
  const active = offered.find(({ cells }) => cells.includes(panel.content.activeCellIndex));
  if (active || offered.length === 1) {
    return active ?? offered[0];
  }
  const items = offered.map(({ title, cells }) =>
    trans.__('%1, from cell %2', title, cells[0] + 1)
  );
  const { value } = await InputDialog.getItem({ title, label: trans.__('Template'), items });
  return offered[items.indexOf(value ?? '')];
}

/** The notebook as it is now, with the fill `id`. */
export function readFill({ panel, trans }: Revising, id: string): NotebookState & { fill: Fill } {
  const state = readState(panel, trans);
  const fill = state.fills.find(each => each.id === id);
  if (!fill) {
    throw new SlotbookError(trans.__('The notebook no longer has the cells of this form.'));
  }
  return { ...state, fill };
}

export function folderOf({ panel, workbench }: Revising): string {
  return workbench.writer.folderOf(panel.context.path);
}

export interface Change {
  fill: string;
  revised: FilledTemplate;
  /** Where the template was found, if it was read anew. */
  source?: TemplateSourceRecord;
  /** The choice for each conflict, or none if the user cancels. */
  choose(plan: RevisionPlan): Promise<Choice[] | undefined>;
}

/** Plans again if the notebook changes meanwhile, and asks again if that changes the plan. */
async function agreeAndApply(revising: Revising, { fill, source, revised, choose }: Change) {
  let agreed: { changes: string; choices: Choice[] } | undefined;
  for (;;) {
    const state = readFill(revising, fill);
    const plan = await planRevision({
      ...state,
      fill: { ...state.fill, source: source ?? state.fill.source },
      revised,
      format: notebook => revising.workbench.forms.format(notebook)
    });
    const changes = JSON.stringify(plan.changes);
    const choices = agreed?.changes === changes ? agreed.choices : await choose(plan);
    if (!choices) {
      return undefined;
    }
    agreed = { changes, choices };
    if (JSON.stringify(readFill(revising, fill)) === JSON.stringify(state)) {
      const revision = plan.decide(choices);
      return { state, revision, cleared: applyRevision(revising.panel, revision) };
    }
  }
}

/** Revises the notebook, and says what it did. It is false if the user cancels. */
export async function revise(revising: Revising, change: Change): Promise<boolean> {
  const { trans } = revising;
  const applied = await agreeAndApply(revising, change);
  if (!applied) {
    return false;
  }
  const { state, revision, cleared } = applied;
  const left = new Set(revision.steps.map(({ index }) => index));
  const changed =
    state.cells.filter((_, index) => !left.has(index)).length +
    revision.steps.filter(
      ({ cell, index, moved }) => moved || cell.source !== state.cells[index ?? -1]?.source
    ).length;
  const summary = [
    changed
      ? trans._n('Updated %1 cell.', 'Updated %1 cells.', changed)
      : trans.__('No text needed a change.'),
    cleared
      ? trans._n(
          'Cleared the stale output of %1 cell.',
          'Cleared the stale outputs of %1 cells.',
          cleared
        )
      : ''
  ];
  report(revising, summary.join(' ').trim(), revision.cautions);
  return true;
}

/** How many cautions get a notification each. A toast cuts a longer text short. */
const MOST_CAUTIONS = 3;

/** Says what was done. A caution stays until it is dismissed, and leads to its cell. */
export function report(revising: Revising, summary: string, cautions: readonly Caution[]): void {
  const { panel, trans } = revising;
  if (cautions.length === 0) {
    Notification.success(summary, { autoClose: 5000 });
    return;
  }
  const warn = (message: string, { cell }: Caution) => {
    const { id } = panel.content.widgets[cell].model;
    const callback = () => {
      const index = panel.content.widgets.findIndex(({ model }) => model.id === id);
      if (!panel.isDisposed && index >= 0) {
        revising.reveal();
        panel.content.activeCellIndex = index;
        void panel.content.scrollToItem(index).catch(() => undefined);
      }
    };
    const actions = [{ label: trans.__('Show Cell %1', cell + 1), callback }];
    Notification.warning(message, { autoClose: false, actions });
  };
  Notification.info(summary, { autoClose: 5000 });
  cautions.slice(0, MOST_CAUTIONS).forEach(each => warn(cautionText(each, trans), each));
  const rest = cautions.slice(MOST_CAUTIONS);
  if (rest.length > 0) {
    const cells = [...new Set(rest.map(({ cell }) => cell + 1))].join(', ');
    warn(trans.__('Look at these cells too: %1.', cells), rest[0]);
  }
}

/** Opens the fill's one form of this command, which closes with the notebook. */
export function openForm(
  revising: Revising,
  id: string,
  request: Pick<FormRequest, 'title' | 'note' | 'label' | 'run'> & {
    /** The arguments with which the command opens this form again. */
    args: ReadonlyPartialJSONObject;
    current(): Pick<FormRequest, 'template' | 'inputs'>;
  }
): void {
  const { panel, workbench, trans, command } = revising;
  const current = () => ({ ...request.current(), folder: folderOf(revising) });
  const { context } = panel;
  const fill = readState(panel, trans).fills.findIndex(each => each.id === id);
  const form = workbench.requests.open({
    ...request,
    ...current(),
    current,
    identity: {
      key: `${command} ${context.path} ${id}`,
      command,
      args: () => ({ ...request.args, path: context.path, fill, form: true })
    },
    async run(filled) {
      const done = await request.run(filled);
      if (done) {
        revising.reveal();
      }
      return done;
    }
  });
  panel.disposed.connect(() => form.dispose(), form);
}
