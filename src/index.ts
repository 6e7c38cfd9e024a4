import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { batchPlugin } from './plugins/batch/index.js';
import { downloadPlugin } from './plugins/download/index.js';
import { histogramPlugin } from './plugins/histogram/index.js';
import { inlinePlugin } from './plugins/inline/index.js';
import { reportPlugin } from './plugins/report/index.js';
import { revisionPlugin } from './plugins/revision/index.js';
import { templatesPlugins } from './plugins/templates/index.js';
import { viewerPlugin } from './plugins/viewer/index.js';

export * from './lab/templates/tokens.js';

const plugins: JupyterFrontEndPlugin<unknown>[] = [
  ...templatesPlugins,
  revisionPlugin,
  batchPlugin,
  histogramPlugin,
  downloadPlugin,
  viewerPlugin,
  inlinePlugin,
  reportPlugin
];

export default plugins;
