import { describeDownload, readDownload } from '../../core/download/stored.js';
import { messageOf } from '../../core/errors.js';
import { element } from '../dom.js';

/** The link of a stored download, or why there is none. */
export function downloadLink(stored: unknown): HTMLElement {
  const line = element('p', { class: 'slotbook-Download' });
  try {
    const download = readDownload(stored);
    const { name, label, address } = download;
    const link = element('a', { download: name, href: address }, label || name);
    line.append(link, ' ', element('small', {}, describeDownload(download)));
  } catch (error) {
    line.append(messageOf(error));
  }
  return line;
}
