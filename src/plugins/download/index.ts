import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IRenderMimeRegistry, type IRenderMime } from '@jupyterlab/rendermime';
import { Widget } from '@lumino/widgets';
import { DOWNLOAD_MIME_TYPE } from '../../core/download/mime.js';

/** Ahead of the plain text that comes with every download. */
const RANK = 40;

class DownloadRenderer extends Widget implements IRenderMime.IRenderer {
  async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    const { downloadLink } = await import('../../ui/download/link.js');
    this.node.replaceChildren(downloadLink(data[DOWNLOAD_MIME_TYPE]));
  }
}

export const downloadPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:download',
  description: 'Shows the outputs of slotbook.download.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate: (_, rendermime: IRenderMimeRegistry) =>
    rendermime.addFactory(
      // The payload is checked, and its address can only be saved.
      { safe: true, mimeTypes: [DOWNLOAD_MIME_TYPE], createRenderer: () => new DownloadRenderer() },
      RANK
    )
};
