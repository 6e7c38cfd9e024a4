/** Apart from its reader, so that JupyterLab can register the type and load nothing more. */
export const DOWNLOAD_MIME_TYPE = 'application/vnd.slotbook.download+json';
