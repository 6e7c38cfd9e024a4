import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

export const reportPlugins: JupyterFrontEndPlugin<unknown>[] = [];
