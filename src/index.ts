import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { batchPlugins } from './plugins/batch/index.js';
import { downloadPlugins } from './plugins/download/index.js';
import { histogramPlugins } from './plugins/histogram/index.js';
import { inlinePlugins } from './plugins/inline/index.js';
import { reportPlugins } from './plugins/report/index.js';
import { revisionPlugins } from './plugins/revision/index.js';
import { templatesPlugins } from './plugins/templates/index.js';
import { viewerPlugins } from './plugins/viewer/index.js';

export * from './lab/templates/tokens.js';

const plugins: JupyterFrontEndPlugin<unknown>[] = [
  ...templatesPlugins,
  ...revisionPlugins,
  ...batchPlugins,
  ...histogramPlugins,
  ...downloadPlugins,
  ...viewerPlugins,
  ...inlinePlugins,
  ...reportPlugins
];

export default plugins;
