import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

export const revisionPlugins: JupyterFrontEndPlugin<unknown>[] = [];
