/** An HTML file in a sandbox, where its scripts run and its links work as they do from disk. */
import { Widget } from '@lumino/widgets';
import { element } from '../dom.js';

/** With no origin of its own, the page cannot reach the application or its server. */
const SANDBOX =
  'allow-scripts allow-downloads allow-modals allow-popups allow-popups-to-escape-sandbox';

/**
 * It goes in front of the page, and so before its security policy. With this base, a link to a
 * place in the page loads nothing. A link to another file is for the application to follow.
 */
const preamble = (hash: string): string => `<base href="about:srcdoc"><script>{
const hash = decodeURIComponent("${encodeURIComponent(hash)}");
if (hash) addEventListener('load', () => (location.hash = hash));
addEventListener('click', event => {
  const link = event.composedPath().find(node => node.matches?.('a[href]'));
  const href = link?.getAttribute('href').trim();
  if (!href || href.startsWith('#') || event.defaultPrevented) return;
  if (/^https?:/i.test(href)) {
    link.target = '_blank';
  } else if (!/^[a-z][a-z\\d+.-]*:/i.test(href)) {
    event.preventDefault();
    parent.postMessage({ slotbookLink: href }, '*');
  }
});
}</script>`;

export class PageFrame extends Widget {
  /** `follow` is given a link to another file, as the page has it. */
  constructor(follow: (href: string) => void) {
    super();
    this.addClass('jp-IFrame');
    this.addClass('jp-HTMLViewer');
    this.node.append(this._frame);
    const hear = ({ source, data }: MessageEvent): void => {
      if (source === this._frame.contentWindow && typeof data?.slotbookLink === 'string') {
        follow(data.slotbookLink);
      }
    };
    addEventListener('message', hear);
    this.disposed.connect(() => removeEventListener('message', hear));
  }

  /** A page that has not changed stays as its reader left it, unless `hash` names a place. */
  showPage(name: string, html: string, hash: string): void {
    this._frame.title = name;
    if (html !== this._html || hash) {
      this._html = html;
      this._frame.srcdoc = html.replace(/^\s*(?:<!doctype[^>]*>)?/i, head => head + preamble(hash));
    }
  }

  private readonly _frame = element('iframe', { sandbox: SANDBOX, width: '100%', height: '100%' });
  private _html?: string;
}
