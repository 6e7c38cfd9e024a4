/** The top of a page: its title, subtitle, author and date. */
import { asText, isRecord } from '../json/values.js';
import { section } from '../notebook/metadata.js';
import type { Notebook } from '../notebook/types.js';
import type { Draft } from './draft.js';
import { escapeHtml } from './markup.js';
import type { OutlineEntry } from './outline.js';

/** The notebook's own title, as it was rendered. */
export interface OwnTitle {
  entry: OutlineEntry;
  /** Its `h1`, unless that stays in its cell, as part of a banner. */
  html?: string;
}

const HEADING = /(<h1\b[^<>]*>)[^]*?(?=<a class="slotbook-anchor")[^]*?<\/h1>\n?/;
/** With no further class: a heading that a style sheet or its own colours dress stays where it is. */
const OPENS_TEXT = /<div class="slotbook-text">\s*$/;
const EMPTY_TEXT = /<div class="slotbook-text">\s*<\/div>/;
const EMPTY_CELL = /^(?:<div [^<>]*>|<\/div>|\s)*$/;

const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === 'string' && value.trim() !== '');

/** The title that was given, as opposed to one taken from a heading or the file's name. */
export function givenTitle({ options, metadata }: Draft): string | undefined {
  return firstText(options.title, metadata.title);
}

/** Takes the title's heading out of the HTML of its cell. A given title replaces its text. */
export function liftTitle(cell: string, draft: Draft): { rest: string; own?: OwnTitle } {
  const entry = draft.outline.entries.find(({ position }) => position === draft.position);
  const found = HEADING.exec(cell);
  if (entry?.level !== 1 || !found) {
    return { rest: cell };
  }
  const given = givenTitle(draft);
  const html =
    given === undefined || given === entry.text ? found[0] : `${found[1]}${escapeHtml(given)}</h1>`;
  const [before, after] = [cell.slice(0, found.index), cell.slice(found.index + found[0].length)];
  if (!OPENS_TEXT.test(before)) {
    return { rest: before + html + after, own: { entry } };
  }
  const rest = (before + after).replace(EMPTY_TEXT, '');
  return { rest: EMPTY_CELL.test(rest) ? '' : rest, own: { entry, html } };
}

export function titleText(own: OwnTitle | undefined, draft: Draft): string {
  const fileName = draft.options.fileName?.replace(/^.*[/\\]|\.\w+$/g, '');
  return firstText(givenTitle(draft), own?.entry.text, fileName) ?? 'Report';
}

/** The last time that nbclient, papermill or JupyterLab's "record timing" noted in a cell. */
function lastRun({ cells }: Notebook): Date | undefined {
  const times = cells
    .flatMap(({ metadata }) => [
      ...Object.values(section(metadata, 'execution')),
      section(metadata, 'papermill').end_time
    ])
    .map(time => Date.parse(asText(time)))
    .filter(Number.isFinite);
  return times.length ? new Date(times.reduce((a, b) => Math.max(a, b))) : undefined;
}

function dateText(notebook: Notebook, draft: Draft): string | undefined {
  const { date, ranAt } = draft.options;
  if (date !== 'run' && date !== 'today') {
    return date;
  }
  const day = date === 'today' ? new Date() : (ranAt ?? lastRun(notebook));
  if (!day) {
    draft.warn(
      'The report has no date, since the notebook does not record when it ran. Run it again, or give the date.'
    );
  }
  return day?.toLocaleDateString('en-GB', { day: 'numeric', month: 'long', year: 'numeric' });
}

export function authorOf({ options, metadata }: Draft): string | undefined {
  const names = [metadata.authors]
    .flat()
    .flatMap(author => firstText(isRecord(author) ? author.name : author) ?? []);
  return firstText(options.author ?? names.join(', '));
}

/** What stands below the title. */
export function renderByline(notebook: Notebook, draft: Draft): string {
  const subtitle = firstText(draft.options.subtitle ?? draft.metadata.subtitle);
  const facts = [authorOf(draft), firstText(dateText(notebook, draft))]
    .flatMap(text => (text ? `<span>${escapeHtml(text)}</span>` : []))
    .join(' ');
  return (
    (subtitle ? `<p class="slotbook-subtitle">${escapeHtml(subtitle)}</p>` : '') +
    (facts && `<p class="slotbook-byline">${facts}</p>`)
  );
}
