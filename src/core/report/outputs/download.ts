import { describeDownload, readDownload } from '../../download/stored.js';
import { escapeHtml } from '../markup.js';
import { paperNote } from '../text/downloads.js';
import type { Representation } from './renderer.js';

export function renderDownload({ value }: Representation): string {
  const download = readDownload(value);
  const { name, label, address } = download;
  const text = escapeHtml(label || name);
  return (
    `<p class="slotbook-download"><a download="${escapeHtml(name)}" href="${address}">${text}</a>` +
    `${paperNote(text, name)} <small>${escapeHtml(describeDownload(download))}</small></p>`
  );
}
