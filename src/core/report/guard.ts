/** The last guard: searches a finished export for what it was meant to leave out. */
import { COLOUR } from '../notebook/quotes.js';
import { joinText } from '../notebook/types.js';
import { passwordOf, widgetModels } from '../notebook/widget-state.js';
import { fromBase64 } from '../text/binary.js';
import { occurring, SHORTEST_NEEDLE } from '../text/search.js';
import type { Publication } from './publication.js';
import { secretsOf } from './secrets.js';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };
const ENTITY = /&(?:amp;)*(?:(lt|gt|quot|apos|nbsp)|#(\d{1,5})|#x([\da-f]{1,4}));|&(?:amp;)+/gi;
const SVG = /data:image\/svg\+xml;base64,([\w+/]*)/g;
const TAG = /<\/?[a-z][^<>]*>/gi;

/** The same for a line however often JSON, a `repr` or HTML has escaped it. */
function unescaped(text: string): string {
  return text
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2}))/gi, (_, long, short) =>
      String.fromCharCode(parseInt(long ?? short, 16))
    )
    .replace(COLOUR, '')
    .replace(ENTITY, (_, name, decimal, hex) =>
      decimal || hex
        ? String.fromCharCode(decimal ? Number(decimal) : parseInt(hex, 16))
        : (ENTITIES[name?.toLowerCase()] ?? '&')
    )
    .replaceAll('\\t', ' ')
    .replaceAll('\\', '')
    .replace(/\s{2,}|[^\S ]/g, ' ');
}

function svgText(base64: string): string {
  // A last group of one digit holds no byte, and `atob` refuses it.
  const bytes = fromBase64(base64.slice(0, base64.length - Number(base64.length % 4 === 1)));
  return new TextDecoder().decode(bytes);
}

/** A highlighter puts tags within a line, and an attribute holds a line within a tag. */
function readingsOf(text: string): string {
  const readable = text
    .replace(SVG, (_, base64) => svgText(base64.replaceAll('_', '')))
    .replace(/base64,[A-Za-z0-9+/]+/g, '');
  return `${unescaped(readable)}\n${unescaped(readable.replace(TAG, ''))}`;
}

/** Warns of each cell with a line that is left out and yet stands in `text`, and of a password. */
export function guardExport(text: string, publication: Publication): void {
  const { original, notebook, selection, options } = publication;
  const passwords = Object.values(widgetModels(original.metadata.widgets)).flatMap(model => {
    const password = passwordOf(model);
    return password ? [{ position: 0, line: 0, text: password }] : [];
  });
  const secrets = [...secretsOf(publication), ...passwords]
    .map(secret => ({ ...secret, text: unescaped(secret.text) }))
    .filter(secret => secret.text.length >= SHORTEST_NEEDLE);
  if (!secrets.length || !options.onWarning) {
    return;
  }
  const hits = occurring(
    secrets.map(secret => secret.text),
    readingsOf(text)
  );
  const sources = notebook.cells.map(cell => joinText(cell.source)).join('\n');
  const published = occurring(hits, unescaped(sources));
  const leaks = secrets.filter(
    ({ text, position }) => hits.has(text) && !(position && published.has(text))
  );
  const holders = leaks.length ? notebook.cells.map(cell => readingsOf(JSON.stringify(cell))) : [];
  const warned = new Set<number>();
  // The message does not quote the line, since logs are passed on too.
  for (const { position, line, text: secret } of leaks) {
    if (warned.has(position)) {
      continue;
    }
    warned.add(position);
    const holder = selection.kept[holders.findIndex(held => held.includes(secret))];
    const place = holder ? `cell ${holder.position} of the export` : 'the export';
    const message = position
      ? `Line ${line} is left out, but its text is in ${place}. Check that before you send it.`
      : `What was typed into a Password widget is in ${place}. Check that before you send it.`;
    options.onWarning({ cell: position, message });
  }
}
