/** The review folder's page: each held or failed report, with why, and what to do about it. */
import { PAGE_STYLE } from '../../generated/report-page.js';
import { groupBy } from '../grouping.js';
import { pageOpening } from '../report/head.js';
import { escapeHtml } from '../report/markup.js';
import { codesOf, doubtText, type Doubt } from '../run/doubts.js';
import { toBase64 } from '../text/binary.js';
import { PAGE_MARK, type Copy, type Listed } from './note.js';

const STYLE =
  'section{margin:1.25rem 0;padding:1rem 1.25rem;border:1px solid var(--rule);border-left:4px solid #d98a00;border-radius:.5rem;overflow-wrap:anywhere}' +
  'section.failed{border-left-color:#d1383d}section.made{border-left-color:var(--quiet)}' +
  'section h2{margin:0;padding:0;border:0;font-size:1.15rem}section p,section ul{margin:.6rem 0 0}' +
  'section li{margin:.3rem 0}section pre{margin:.6rem 0 0;white-space:pre-wrap}' +
  'section img{display:block;max-width:100%;margin:.5rem 0;border-radius:.25rem;background:#fff}' +
  '.runs{padding:.4rem 0 0;border-top:1px solid var(--rule);list-style:none}' +
  'section .files{display:flex;flex-wrap:wrap;gap:0 1.25rem;margin:0;font-size:.9rem}' +
  'p code{white-space:nowrap}small,.place{color:var(--quiet)}';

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
  const [{ run, state, time }] = notes;
  const links = (label: string, key: 'file' | 'notebook' | 'earlier'): string[] => {
    const all = notes.flatMap(note => (note[key] ? link(note.folder, note[key]) : []));
    return all.length ? [`<span><span class="place">${label}</span> ${all.join(', ')}</span>`] : [];
  };
  const when = new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  return `<li><b>${escapeHtml(run)}</b> <small>${when}</small><p class="files">${[
    ...links(state === 'held' ? 'Read' : 'Partly run notebook', 'file'),
    ...links('Notebook', 'notebook'),
    ...links('Was to replace', 'earlier')
  ].join(' ')}</p></li>`;
}

/** Runs that ended alike, as all those of one feed do. */
function renderGroup(runs: Listed[][]): string {
  const [[{ state, doubts, warnings, error }]] = runs;
  const items = [
    ...doubts.map(renderDoubt),
    ...warnings
      .filter(warning => !doubts.some(({ message }) => message === warning))
      .map(warning => `<li><span class="place">Warning:</span> ${escapeHtml(warning)}</li>`)
  ];
  const flags = codesOf(doubts).map(code => `<code>--accept ${code}</code>`);
  return [
    `<section class="${state}"><h2>${STATES[state]}${runs.length > 1 ? `: ${runs.length} reports` : ''}</h2>`,
    error && `<pre>${escapeHtml(error)}</pre>`,
    items.length && `<ul>${items.join('\n')}</ul>`,
    `<ul class="runs">${runs.map(renderRun).join('\n')}</ul>`,
    state === 'held' && `<p>Release with ${flags.join(' ')}</p>`,
    '</section>'
  ]
    .filter(Boolean)
    .join('\n');
}

export function renderReview(notes: Listed[]): string {
  const order = Object.keys(STATES);
  const sorted = notes.toSorted(
    (a, b) => order.indexOf(a.state) - order.indexOf(b.state) || a.run.localeCompare(b.run, 'en')
  );
  const runs = [...groupBy(sorted, ({ run, time }) => `${run} ${time}`).values()];
  const groups = groupBy(runs, ([{ state, doubts, warnings, error }]) =>
    JSON.stringify([state, doubts.map(doubtText), warnings, error])
  );
  const count = (state: string): number => runs.filter(([note]) => note.state === state).length;
  const counts = [
    `${count('held')} held`,
    `${count('failed')} failed`,
    `${count('made')} made with warnings`
  ].filter(text => !text.startsWith('0'));
  return [
    ...pageOpening("default-src 'none'; style-src 'unsafe-inline'; img-src data:"),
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
    ...Array.from(groups.values(), renderGroup),
    '</main></body>',
    '</html>\n'
  ]
    .filter(Boolean)
    .join('\n');
}
