/** The document around the cells: head, title, contents and switches. */
import { PAGE_STYLE } from '../../generated/report-page.js';
import type { Cell } from '../notebook/types.js';
import type { Draft } from './draft.js';
import { escapeHtml } from './markup.js';
import type { ReportView } from './options.js';
import { renderContents } from './outline.js';
import { contentSecurityPolicy } from './policy.js';
import { isInView } from './selection.js';
import { hiddenIn, renderSwitch, viewClasses, viewStyle } from './views.js';

/** The page's title, and the notebook's own first heading if that already says it. */
function chooseTitle({ options, metadata, outline }: Draft) {
  const [first] = outline.entries;
  const heading = first?.level === 1 ? first : undefined;
  const fileName = options.fileName?.replace(/^.*[/\\]|\.\w+$/g, '');
  const title =
    [options.title, metadata.title, heading?.text, fileName].find(
      (text): text is string => typeof text === 'string' && text.trim() !== ''
    ) ?? 'Report';
  return { title, heading: heading?.text === title ? heading : undefined };
}

/** `cells` gives the cell at each position, and `body` is their HTML. */
export function renderPage(
  body: string,
  cells: ReadonlyMap<number, Cell>,
  views: readonly ReportView[],
  draft: Draft
): string {
  const { outline, options } = draft;
  const { title, heading } = chooseTitle(draft);

  // A view that lacks the cell with the heading still gets the title.
  const showsHeading = (view: ReportView): boolean =>
    !!heading && isInView(cells.get(heading.position)!, view);
  const header =
    heading && views.every(showsHeading)
      ? ''
      : `<h1 class="slotbook-title${hiddenIn(views, showsHeading)}">${escapeHtml(title)}</h1>\n`;

  const sections = outline.entries.filter(entry => entry !== heading);
  const contents =
    options.contents === false
      ? ''
      : renderContents(sections, position => viewClasses(cells.get(position)!, views));
  const names = views.map(({ name }) => name);
  const switches =
    (views.length > 1 ? renderSwitch('view', 'View', names) : '') +
    renderSwitch('scheme', 'Colours', ['Auto', 'Light', 'Dark']);

  const styles = [PAGE_STYLE, viewStyle(views), draft.typesetter?.style(), ...draft.styles];
  const scripts = [...draft.libraries.values(), ...draft.scripts];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy(draft, scripts)}">`,
    '<meta http-equiv="x-dns-prefetch-control" content="off">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="generator" content="Slotbook">',
    `<title>${escapeHtml(title)}</title>`,
    // Without an icon of its own, a served page makes the browser ask for one.
    '<link rel="icon" href="data:,">',
    // An element for each, so that a broken sheet of one output cannot swallow the next.
    ...styles.flatMap(css => (css ? `<style>${css}</style>` : [])),
    '</head>',
    `<body${contents && ' class="slotbook-with-contents"'}>`,
    `<header class="slotbook-switches">${switches}</header>`,
    contents,
    `<main>\n${header}${outline.mendLinks(body)}</main>`,
    ...draft.data,
    ...scripts.map(({ source }) => `<script>${source}</script>`),
    '</body>',
    '</html>\n'
  ].join('\n');
}
