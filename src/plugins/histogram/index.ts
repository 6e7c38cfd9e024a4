import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

export const histogramPlugins: JupyterFrontEndPlugin<unknown>[] = [];
