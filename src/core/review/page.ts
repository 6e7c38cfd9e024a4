/** The review folder's page: each held or failed report, with why, and what to do about it. */
import { PAGE_STYLE } from '../../generated/report-page.js';
import { escapeHtml } from '../report/markup.js';
import { codesOf, type Doubt } from '../run/doubts.js';
import { toBase64 } from '../text/binary.js';
import type { Copy } from './note.js';
import { PAGE_MARK, type Listed } from './review.js';

const STYLE =
  'section{margin:1.25rem 0;padding:1rem 1.25rem;border:1px solid var(--rule);border-left:4px solid #d98a00;border-radius:.5rem;overflow-wrap:anywhere}' +
  'section.failed{border-left-color:#d1383d}section.made{border-left-color:var(--quiet)}' +
  'section h2{margin:0;padding:0;border:0;font-size:1.15rem}section p,section ul{margin:.6rem 0 0}' +
  'section li{margin:.3rem 0}section pre{margin:.6rem 0 0;white-space:pre-wrap}' +
  'section img{display:block;max-width:100%;margin:.5rem 0;border-radius:.25rem;background:#fff}' +
  'small,.place{color:var(--quiet)}';

const STATES = { held: 'Held', failed: 'Failed', made: 'Made, with warnings' };

function link(folder: string, { name }: Copy): string {
  const address = (folder + name).split('/').map(encodeURIComponent).join('/');
  return `<a href="${escapeHtml(address)}">${escapeHtml(name)}</a>`;
}

function renderDoubt({ code, place, message, picture }: Doubt): string {
  const bytes = picture && toBase64(new TextEncoder().encode(picture));
  return [
    `<li><code>${code}</code>`,
    place && `<span class="place">${escapeHtml(place)}:</span>`,
    escapeHtml(message),
    bytes && `<img alt="A chart of this doubt" src="data:image/svg+xml;base64,${bytes}">`,
    '</li>'
  ]
    .filter(Boolean)
    .join(' ');
}

/** The notes of one run's outputs. */
function renderRun(notes: Listed[]): string {
  const [{ run, state, time, doubts, warnings, error }] = notes;
  const links = (key: 'file' | 'notebook' | 'earlier'): string =>
    notes.flatMap(note => (note[key] ? link(note.folder, note[key]) : [])).join(', ');
  const when = new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const items = [
    ...doubts.map(renderDoubt),
    ...warnings
      .filter(warning => !doubts.some(({ message }) => message === warning))
      .map(warning => `<li><span class="place">Warning:</span> ${escapeHtml(warning)}</li>`)
  ];
  const flags = codesOf(doubts).map(code => `--accept ${code}`);
  return [
    `<section class="${state}"><h2>${escapeHtml(run)}</h2>`,
    `<small>${STATES[state]}, ${when}</small>`,
    error && `<pre>${escapeHtml(error)}</pre>`,
    items.length && `<ul>${items.join('\n')}</ul>`,
    links('file') &&
      (state === 'held'
        ? `<p>Read ${links('file')}. If it is right, release it with <code>${flags.join(' ')}</code>.</p>`
        : `<p>The partly run notebook is ${links('file')}.</p>`),
    links('notebook') && `<p>Its notebook, with the Coda, is ${links('notebook')}.</p>`,
    links('earlier') && `<p>What it was to replace is now ${links('earlier')}.</p>`,
    '</section>'
  ]
    .filter(Boolean)
    .join('\n');
}

export function renderReview(notes: Listed[]): string {
  const order = Object.keys(STATES);
  const byRun = new Map<string, Listed[]>();
  for (const note of notes) {
    const key = `${order.indexOf(note.state)} ${note.run} ${note.time}`;
    byRun.set(key, [...(byRun.get(key) ?? []), note]);
  }
  const runs = [...byRun.keys()].sort().map(key => byRun.get(key)!);
  const count = (state: string): number => runs.filter(([note]) => note.state === state).length;
  const counts = [
    `${count('held')} held`,
    `${count('failed')} failed`,
    `${count('made')} made with warnings`
  ].filter(text => !text.startsWith('0'));
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    PAGE_MARK,
    '<title>Reports to review</title>',
    '<link rel="icon" href="data:,">',
    `<style>${PAGE_STYLE}${STYLE}</style>`,
    '</head>',
    '<body><main>',
    '<h1>Reports to review</h1>',
    `<p><strong>${counts.join(', ')}.</strong> This folder is for the author: do not send it.</p>`,
    count('held') &&
      '<p>Mend the cause and run again, or release a report as it is: add the flags below to the same command. A batch takes them with <code>--resume</code>, and in JupyterLab its row has <b>Release</b>.</p>',
    ...runs.map(renderRun),
    '</main></body>',
    '</html>\n'
  ]
    .filter(Boolean)
    .join('\n');
}
