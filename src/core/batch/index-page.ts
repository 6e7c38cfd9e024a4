/** The index: one offline page that lists a batch's reports. Without its script it is a table. */
import { INDEX_SCRIPT, INDEX_STYLE } from '../../generated/index-page.js';
import { PAGE_STYLE } from '../../generated/report-page.js';
import type { Brand } from '../report/brand/index.js';
import {
  CHANGES_STYLE,
  renderDifference,
  renderSparkline,
  type Change
} from '../report/changes.js';
import { pageOpening } from '../report/head.js';
import { readNumeral } from '../report/numerals.js';
import { escapeHtml } from '../report/markup.js';
import { renderSwitch } from '../report/views.js';
import type { HeadlineFigure } from '../report/figures.js';

const NOTES = {
  held: 'Held',
  failed: 'Failed',
  'not-made': 'Not made',
  old: 'May be out of date',
  gone: 'Gone'
};

const PERIODS_STYLE =
  '.slotbook-index table .slotbook-change{font-size:.8125rem;text-align:start}' +
  '.slotbook-index thead th.slotbook-change{color:var(--quiet);font-weight:400}' +
  'td.slotbook-change>span{display:flex;gap:.6em;align-items:center;justify-content:space-between}' +
  'td.slotbook-change b{font-weight:500}td.slotbook-change small{display:block;color:var(--quiet)}' +
  '.slotbook-unseen{position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)}' +
  '.slotbook-index .slotbook-scroll{position:relative}' +
  'td .slotbook-sparkline{width:3rem}.slotbook-index:has(td .slotbook-sparkline){max-width:76rem}' +
  '@media print{.slotbook-index main table{font-size:8.5pt;break-inside:auto!important}.slotbook-index .slotbook-repeated{display:none}' +
  '.slotbook-index table .slotbook-change{font-size:7.5pt}td .slotbook-sparkline{width:2.2rem}}' +
  '.slotbook-new{color:var(--accent)}.slotbook-gone{color:var(--quiet)}';

export interface IndexRow {
  title: string;
  /** The paths of its files from the index, the report's first. */
  links: string[];
  note?: keyof typeof NOTES | false;
  /** The last period had no such report. */
  isNew?: boolean;
  values: Map<string, string>;
  figures: HeadlineFigure[];
}

export interface Index {
  title: string;
  /** What to call each slot. */
  labels: Map<string, string>;
  rows: IndexRow[];
  /** The period of all the rows, and what to call it. */
  period?: { name: string; text: string };
}

interface Column {
  name: string;
  texts: string[];
  /** Every title says it too, so a narrow screen can do without it. */
  isRepeated?: boolean;
  /** For the changes of a figure: each row's, and the period that most of them are since. */
  changes?: { all: (Change | undefined)[]; since: string };
}

const numberIn = (text: string): number => readNumeral(text)?.number ?? NaN;

function columnsOf(rows: Map<string, string>[]): Column[] {
  const names = new Set(rows.flatMap(row => [...row.keys()]));
  return Array.from(names, name => ({ name, texts: rows.map(row => row.get(name) ?? '') }));
}

/** A column for each figure, and beside it one for its changes if any row has one. */
function figureColumns(rows: IndexRow[]): Column[] {
  const figures = rows.map(row => new Map(row.figures.map(figure => [figure.name, figure])));
  const names = new Set(figures.flatMap(row => [...row.keys()]));
  return [...names].flatMap((name): Column[] => {
    const column = { name, texts: figures.map(row => row.get(name)?.text ?? '') };
    const all = figures.map(row => row.get(name)?.change);
    const counts = new Map<string, number>();
    all.forEach(change => change && counts.set(change.since, (counts.get(change.since) ?? 0) + 1));
    const [since] = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
    // `No change` sorts as zero.
    const texts = all.map(change => (change ? String(numberIn(change.text) || 0) : ''));
    return since === undefined ? [column] : [column, { name, texts, changes: { all, since } }];
  });
}

function renderHead({ name, changes }: Column): string {
  return changes
    ? `<span class="slotbook-unseen">${escapeHtml(name)} </span>since <span>${escapeHtml(changes.since)}</span>`
    : escapeHtml(name);
}

function renderCell({ texts, changes }: Column, n: number): string {
  const change = changes?.all[n];
  if (!change) {
    return escapeHtml(texts[n]);
  }
  const since =
    change.since === changes.since ? '' : `<small>since ${escapeHtml(change.since)}</small>`;
  return `<span><span>${renderDifference(change)}${since}</span>${renderSparkline(change)}</span>`;
}

function renderName({ title, links, note, isNew }: IndexRow): string {
  const link = (path: string, text: string, attributes = ''): string => {
    const address = path.split('/').map(encodeURIComponent).join('/');
    return `<a href="${escapeHtml(address)}"${attributes}>${escapeHtml(text)}</a>`;
  };
  const [first, ...others] = links;
  return [
    first ? link(first, title) : escapeHtml(title),
    ...others.map(path => link(path, path.replace(/^.*\./s, '.'), ' class="slotbook-file"')),
    ...(note ? [`<span class="slotbook-note slotbook-${note}">${NOTES[note]}</span>`] : []),
    ...(isNew ? ['<span class="slotbook-note slotbook-new">New</span>'] : [])
  ].join(' ');
}

function renderTable(rows: IndexRow[], columns: Column[]): string {
  const numeric = columns.map(({ texts }) =>
    texts.every(text => !text || !Number.isNaN(numberIn(text)))
  );
  const classes = columns.map(({ isRepeated, changes }, i) => {
    const names = [
      numeric[i] && 'slotbook-number',
      isRepeated && 'slotbook-repeated',
      changes && 'slotbook-change'
    ];
    return names.some(Boolean) ? ` class="${names.filter(Boolean).join(' ')}"` : '';
  });
  const heads = columns.map(
    (column, i) => `<th scope="col"${classes[i]}>${renderHead(column)}</th>`
  );
  const lines = rows.map((row, n) => {
    const cells = columns.map((column, i) => {
      const text = column.texts[n];
      const key = numeric[i] && text ? ` data-number="${numberIn(text)}"` : '';
      return `<td${classes[i]}${key}>${renderCell(column, n)}</td>`;
    });
    return `<tr><th scope="row">${renderName(row)}</th>${cells.join('')}</tr>\n`;
  });
  return `<table><thead><tr><th scope="col">Report</th>${heads.join('')}</tr></thead>\n<tbody>\n${lines.join('')}</tbody></table>`;
}

function renderCounts(rows: IndexRow[]): string {
  const count = (note: IndexRow['note']): number => rows.filter(row => row.note === note).length;
  const made = rows.filter(({ links }) => links.length).length;
  const added = rows.filter(({ isNew }) => isNew).length;
  return [
    `${made.toLocaleString('en')} report${made === 1 ? '' : 's'}`,
    count('held') && `<strong>${count('held')} held</strong>`,
    count('failed') && `<strong class="slotbook-failed">${count('failed')} failed</strong>`,
    count('not-made') && `<strong>${count('not-made')} not made</strong>`,
    added && `${added} new`,
    count('gone') && `${count('gone')} gone`
  ]
    .filter(Boolean)
    .join(', ');
}

export function renderIndex({ title, labels, rows, period }: Index, brand: Brand): string {
  const values = columnsOf(rows.map(row => row.values)).map(column => ({
    ...column,
    name: labels.get(column.name) ?? column.name,
    isRepeated: column.texts.every((text, n) => rows[n].title.includes(text))
  }));
  const figures = figureColumns(rows);
  // A value that all the reports share is said once, above the table.
  const made = rows.flatMap(({ links }, n) => (links.length ? n : []));
  const common = values.filter(
    ({ texts }) =>
      made.length > 1 &&
      texts.every((text, n) => text === texts[made[0]] || (!text && !rows[n].links.length))
  );
  const facts = [
    ...(period && !common.some(({ name }) => name === period.name) ? [period] : []),
    ...common.map(({ name, texts }) => ({ name, text: texts[made[0]] }))
  ].map(({ name, text }) => `<span>${escapeHtml(name)}: ${escapeHtml(text)}</span>`);
  const policy = `default-src 'none'; script-src '${INDEX_SCRIPT.hash}'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'`;
  return [
    ...pageOpening(policy),
    '<meta name="generator" content="Slotbook">',
    `<title>${escapeHtml(title)}</title>`,
    '<link rel="icon" href="data:,">',
    `<style>${PAGE_STYLE}${INDEX_STYLE}${figures.some(({ changes }) => changes) ? CHANGES_STYLE + PERIODS_STYLE : ''}</style>`,
    ...(brand.css ? [`<style>${brand.css}</style>`] : []),
    '</head>',
    '<body class="slotbook-index">',
    `<header><div class="slotbook-switches">${renderSwitch('scheme', 'Colours', ['Auto', 'Light', 'Dark'])}</div>`,
    `<div class="slotbook-title-block">${brand.logo}<h1>${escapeHtml(title)}</h1></div></header>`,
    '<main>',
    `<p class="slotbook-facts"><span>${renderCounts(rows)}</span> ${facts.join(' ')}</p>`,
    '<div class="slotbook-output"><div class="slotbook-scroll" tabindex="0" role="region" aria-label="Reports">',
    renderTable(rows, [...values.filter(column => !common.includes(column)), ...figures]),
    '</div></div>\n</main>',
    `<script>${INDEX_SCRIPT.source}</script>`,
    '</body>',
    '</html>\n'
  ].join('\n');
}
