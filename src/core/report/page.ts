/** The document around the cells: head, title, contents and switches. */
import {
  DOWNLOADS_STYLE,
  NOTES_STYLE,
  PAGE_STYLE,
  PAPER_SCRIPT,
  PRINT_SCRIPT,
  TABLE_SCRIPT,
  VIEW_SCRIPT
} from '../../generated/report-page.js';
import type { Brand } from './brand/index.js';
import type { Draft, PageScript } from './draft.js';
import { pageOpening } from './head.js';
import type { Publication } from './publication.js';
import { escapeHtml } from './markup.js';
import type { ReportView } from './options.js';
import { renderContents } from './outline.js';
import { paperStyle } from './paper.js';
import { contentSecurityPolicy } from './policy.js';
import { renderProvenance } from './provenance.js';
import { isInView } from './selection.js';
import { authorOf, renderByline, titleText, type OwnTitle } from './title-block.js';
import { hiddenIn, renderSwitch, viewClasses, viewStyle } from './views.js';

export interface PageParts {
  /** The cells' HTML. */
  body: string;
  own: OwnTitle | undefined;
  brand: Brand;
  forPrinting: boolean;
}

/** What paper may be too narrow for. */
const MAY_BE_WIDE = /slotbook-(?:display|latex|wide|scope)\b| style="[^"]*(?:width|nowrap|flex)/;

/** What may hold numbers that a phone is too narrow for. */
const MAY_SCROLL = /<table\b|<pre class="slotbook-terminal[^<>]*>[^<]*[^<\n]{32}/;

const HAS_NOTES = /[" ]alert[" ]|"footnotes"/;

/** The script of tables holds that of paper, with which it shares code. */
function layoutScript(body: string, forPrinting: boolean): PageScript[] {
  if (MAY_SCROLL.test(body)) {
    return [TABLE_SCRIPT];
  }
  return forPrinting || MAY_BE_WIDE.test(body) ? [PAPER_SCRIPT] : [];
}

function renderHeader({ own, brand }: PageParts, publication: Publication, draft: Draft): string {
  const { views, kept } = publication.selection;
  const banner = own?.html ? undefined : kept.find(each => each.position === own?.entry.position);
  // A view that lacks the cell with the banner still gets the title.
  const showsBanner = (view: ReportView): boolean => !!banner && isInView(banner.cell, view);
  const title =
    own?.html ??
    (banner && views.every(showsBanner)
      ? ''
      : `<h1 class="slotbook-title${hiddenIn(views, showsBanner)}">${escapeHtml(titleText(own, draft))}</h1>`);
  const names = views.map(({ name }) => name);
  const switches =
    (views.length > 1 ? renderSwitch('view', 'View', names) : '') +
    renderSwitch('scheme', 'Colours', ['Auto', 'Light', 'Dark']);
  return (
    `<header><div class="slotbook-switches">${switches}</div>\n` +
    `<div class="slotbook-title-block">${brand.logo}${title}${renderByline(publication.original, draft)}</div></header>`
  );
}

/** The page, and the part of it that came from the notebook, which is all but our styles and scripts. */
export function renderPage(
  parts: PageParts,
  publication: Publication,
  draft: Draft
): { html: string; content: string } {
  const { body, own, brand, forPrinting } = parts;
  const { outline, options } = draft;
  const { views } = publication.selection;

  const sections = outline.entries.filter(entry => entry !== own?.entry);
  const contents =
    options.contents === false
      ? ''
      : renderContents(sections, position =>
          viewClasses(publication.original.cells[position - 1], views)
        );
  const content = [
    renderHeader(parts, publication, draft),
    contents,
    `<main>\n${outline.mendLinks(body)}${renderProvenance(options, draft.styles)}</main>`,
    ...draft.data
  ].join('\n');

  const scripts = [
    ...draft.libraries.values(),
    ...(views.length > 1 ? [VIEW_SCRIPT] : []),
    ...draft.scripts,
    ...layoutScript(body, forPrinting),
    ...(forPrinting ? [PRINT_SCRIPT] : [])
  ];
  const styles = [
    PAGE_STYLE,
    HAS_NOTES.test(body) && NOTES_STYLE,
    body.includes(' download="') && DOWNLOADS_STYLE,
    brand.css,
    paperStyle(options.page),
    viewStyle(views),
    draft.typesetter?.style(),
    ...draft.styles
  ];
  const author = authorOf(draft);
  const html = [
    ...pageOpening(contentSecurityPolicy(draft, scripts)),
    '<meta http-equiv="x-dns-prefetch-control" content="off">',
    '<meta name="generator" content="Slotbook">',
    ...(author ? [`<meta name="author" content="${escapeHtml(author)}">`] : []),
    `<title>${escapeHtml(titleText(own, draft))}</title>`,
    // Without an icon of its own, a served page makes the browser ask for one.
    '<link rel="icon" href="data:,">',
    // An element for each, so that a broken sheet of one output cannot swallow the next.
    ...styles.flatMap(css => (css ? `<style>${css}</style>` : [])),
    '</head>',
    `<body${contents && ' class="slotbook-with-contents"'}>`,
    content,
    ...scripts.map(({ source }) => `<script>${source}</script>`),
    '</body>',
    '</html>\n'
  ].join('\n');
  return { html, content: [content, ...draft.scopes.keys()].join('\n') };
}
