import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

export const templatesPlugins: JupyterFrontEndPlugin<unknown>[] = [];
