import type { ServiceManager } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { UUID } from '@lumino/coreutils';
import { workspaceSource } from '../../core/revision/source.js';
import type { RunHost } from '../../core/run/host.js';
import { serverRunner } from '../kernel/server-runner.js';
import { workspaceOptions } from '../report/workspace.js';
import { serverProfiler } from './profile.js';
import { ServerFiles } from './server-files.js';

/** Runs in `folder` of the Jupyter server, where every path starts. `sources` are never replaced. */
export function serverHost(
  services: ServiceManager.IManager,
  folder: string,
  trans: TranslationBundle,
  sources?: string[]
): RunHost {
  const { contents } = services;
  const files = new ServerFiles(contents, folder, trans, sources);
  const batch = UUID.uuid4();
  return {
    files,
    folder: '',
    pageOptions: workspaceOptions(contents, contents.resolvePath(folder, 'report.ipynb')),
    sourceFor: (template, notebook) => workspaceSource(template, files.locate(notebook)),
    profile: serverProfiler(contents, files, trans),
    newRunner: () => serverRunner(services, folder, batch)
  };
}
