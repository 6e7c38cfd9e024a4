/** The check of a form's data files against earlier periods. It is loaded on first use. */
import { PathExt } from '@jupyterlab/coreutils';
import type { ServiceManager } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { HISTORY_FOLDER } from '../../core/history/folder.js';
import type { Past } from '../../core/history/history.js';
import { dataPathsOf } from '../../core/run/data-paths.js';
import { pastOf } from '../../core/run/periods.js';
import type { RunHost } from '../../core/run/host.js';
import type { FormState } from '../../ui/templates/form.js';
import { serverHost } from '../run/host.js';

/**
 * A form's folder is where its report goes. One that does not hold the data, such as `march/`, is
 * for sending, so the memory is then in the folder above that does.
 */
async function historyFolder({ template, inputs }: FormState, { files }: RunHost): Promise<string> {
  const ups = dataPathsOf(template, inputs)
    .filter(({ isDeclared }) => isDeclared)
    .map(({ given }) => /^(?:\.\.\/)*/.exec(PathExt.normalize(given))![0])
    .sort();
  return ((await files.stat(HISTORY_FOLDER)) ? '' : (ups.at(-1) ?? '')) + HISTORY_FOLDER;
}

export async function pastOfForm(
  services: ServiceManager.IManager,
  state: FormState,
  trans: TranslationBundle,
  signal?: AbortSignal
): Promise<Past | undefined> {
  const host = serverHost(services, state.folder, trans);
  const history = await historyFolder(state, host);
  return pastOf(state, host, { history }, { outputs: [], signal });
}
