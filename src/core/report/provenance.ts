/** The footer that says what made a report. It names no folder. */
import { VERSION } from '../../generated/version.js';
import { escapeHtml } from './markup.js';

/** What a run was made from. */
export interface Provenance {
  template: { name: string; digest: string };
  /** A file that is not a table has no `rows`. */
  data: { name: string; digest: string; rows?: number }[];
}

/** As much of a digest as tells two files apart, and can be read out. */
const DIGITS = 12;

const STYLE =
  '.slotbook-provenance{margin-top:3rem;padding-top:.75rem;border-top:1px solid var(--rule);color:var(--quiet);font-size:.8125rem;line-height:1.5;break-inside:avoid}' +
  '.slotbook-provenance p{margin:0;overflow-wrap:anywhere}.slotbook-provenance code{padding:0;background:none;font-size:.9em}';

function line(kind: string, { name, digest, rows }: Provenance['data'][number]): string {
  const size =
    rows === undefined ? '' : `, ${rows.toLocaleString('en')} row${rows === 1 ? '' : 's'}`;
  const code = digest && `, <code>${escapeHtml(digest.slice(0, DIGITS))}</code>`;
  return `<p>${kind}: ${escapeHtml(name)}${size}${code}</p>`;
}

export function renderProvenance(
  { origin, provenance, ranAt }: { origin?: Provenance; provenance?: boolean; ranAt?: Date },
  styles: Set<string>
): string {
  if (!(provenance ?? origin)) {
    return '';
  }
  styles.add(STYLE);
  const time = ranAt?.toISOString();
  const when =
    time && ` on <time datetime="${time}">${time.slice(0, 10)} at ${time.slice(11, 16)} UTC</time>`;
  return [
    '<footer class="slotbook-provenance">',
    ...(origin ? [line('Template', origin.template)] : []),
    ...(origin?.data.map(file => line('Data', file)) ?? []),
    `<p>Made with Slotbook ${VERSION}${when ?? ''}</p>`,
    '</footer>'
  ].join('\n');
}
