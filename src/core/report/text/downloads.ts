/** Links whose file is in their own `data:` address. */
import { attributeOf, escapeHtml, textOf } from '../markup.js';

/** The types that a hand-written link may have, each with the endings of its files. */
const ENDINGS: Record<string, string[]> = {
  'text/csv': ['csv'],
  'text/tab-separated-values': ['tsv'],
  'text/plain': ['txt', 'csv', 'tsv'],
  'application/csv': ['csv'],
  'application/vnd.ms-excel': ['xls', 'xlsx', 'csv'],
  'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': ['xlsx']
};
/** Snippets on the web give these for any file, so the name must say what it is. */
const VAGUE = /^(?:application\/octet-stream|file\/\w+)$/;

const LINK = /(<a\b[^<>]* download\b[^<>]*>)([^]*?)<\/a>/g;

/** Stands for the link on paper, which cannot hold the file. `label` is HTML. */
export function paperNote(label: string, name: string): string {
  const subject = textOf(label) === name ? label : `${label} (${escapeHtml(name)})`;
  return `<span class="slotbook-on-paper">${subject} is in the HTML version of this report.</span>`;
}

/** What the file of such a link is called, or nothing if it is no table or text. */
function fileNameOf(address: string, given: string): string | undefined {
  const type = /^data:([^;,]*)/i.exec(address)?.[1].toLowerCase() ?? '';
  const ending = /\.(\w+)$/.exec(given)?.[1].toLowerCase() ?? '';
  if (VAGUE.test(type)) {
    return Object.values(ENDINGS).flat().includes(ending) ? given : undefined;
  }
  const endings = Object.hasOwn(ENDINGS, type) ? ENDINGS[type] : undefined;
  // The ending decides what opens the file, so text is never saved as a page or a program.
  return endings?.includes(ending) ? given : endings && `${given || 'download'}.${endings[0]}`;
}

/**
 * For the sanitiser: makes a link with a `data:` address a download, or takes the address away.
 * Only such a link is left with the attribute `download`.
 */
export function tameDownload(link: Record<string, string>): void {
  // A browser passes over blanks and control characters, also within the scheme.
  const [, head, content] = /^([^,]*),?([^]*)/.exec(link.href ?? '')!;
  const header = head.replace(/[^!-~]|<!--.*?-->/g, '');
  if (!/^data:/i.test(header)) {
    delete link.download;
    return;
  }
  const name = fileNameOf(header, link.download ?? '');
  link.download = name ?? 'refused';
  // Neither type opens as a page. A bare "#" would end the file early.
  link.href = /;base64$/i.test(header)
    ? `data:application/octet-stream;base64,${content.replace(/\s/g, '')}`
    : `data:text/plain;charset=utf-8,${content.replace(/[#"&<>\r\n\t]/g, encodeURIComponent)}`;
  if (!name) {
    delete link.href;
  }
}

/** Gives each download in sanitised HTML its note for paper, and warns of those that were refused. */
export function noteDownloads(html: string, warn: (message: string) => void): string {
  return html.replace(LINK, (whole, tag, label) => {
    const name = attributeOf(tag, 'download');
    if (name && attributeOf(tag, 'href') === undefined) {
      warn(
        `The link "${textOf(label)}" is plain text, since it holds no CSV, text or workbook. slotbook.download takes any file.`
      );
      return label;
    }
    return name ? whole + paperNote(escapeHtml(textOf(label) || name), name) : whole;
  });
}
