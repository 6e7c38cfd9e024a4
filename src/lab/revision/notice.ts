/** The line above a notebook that says when its template has changed. */
import { Debouncer } from '@lumino/polling';
import type { Fill } from '../../core/revision/fills.js';
import { isBehind } from '../../core/revision/updating.js';
import { TemplateNotice } from '../../ui/revision/notice.js';
import { loadLatest } from './latest.js';
import { readState } from './notebook.js';
import { undoManagerOf } from './results.js';
import type { Revising } from './revising.js';

type Watching = Pick<Revising, 'panel' | 'workbench' | 'trans'>;

/** The fills that an update would change. A template that cannot be read is left for the command to name. */
export async function fillsBehind({ panel, workbench, trans }: Watching): Promise<Fill[]> {
  const state = readState(panel, trans);
  const behind = state.fills.map(async fill => {
    const template = await loadLatest(workbench.catalogue, panel, state.record, fill);
    return template !== undefined && isBehind({ ...state, fill }, template);
  });
  const answers = await Promise.all(behind.map(answer => answer.catch(() => false)));
  return state.fills.filter((_, index) => answers[index]);
}

/** Saves and undos come in bursts, so a look waits for this pause, in milliseconds. */
const PAUSE = 300;

/** Looks now, and again after each revision, each undo, and each save of a possible template. */
export function watchTemplate(watching: Watching, review: () => void): void {
  const { panel, workbench, trans } = watching;
  const { contents } = workbench.host.app.serviceManager;
  const { model } = panel.context;
  const notice = new TemplateNotice(trans, review);
  panel.contentHeader.addWidget(notice);
  const look = new Debouncer(async () => {
    const behind = await fillsBehind(watching).catch(() => []);
    if (!notice.isDisposed) {
      notice.titles = behind.map(({ title }) => title);
    }
  }, PAUSE);
  // A debouncer rejects what still waits when it is disposed of.
  const lookSoon = () => void look.invoke().catch(() => undefined);

  model.metadataChanged.connect((_, { key }) => key === 'slotbook' && lookSoon(), notice);
  undoManagerOf(model.sharedModel)?.on('stack-item-popped', lookSoon);
  contents.fileChanged.connect((_, { newValue }) => {
    const path = newValue?.path ?? '';
    if (/\.(?:py|ipynb)$/.test(path) && path !== panel.context.path) {
      lookSoon();
    }
  }, notice);
  notice.disposed.connect(() => look.dispose());
  lookSoon();
}
