/** Frames that pandas or Polars shortened with dots. A reader must not take one for the whole. */

const FRAME =
  /(<small>shape: \(([\d_]+),(?: ([\d_]+))?\)<\/small>\s*)?<table\b([^<>]* (?:class="[^"]*dataframe|id="T_)[^]*?)<\/table>(?:\s*<p>(\d+) rows × (\d+) columns<\/p>)?/g;
const ROW = /<tr\b[^]*?<\/tr>/g;
const CELL = /<t([dh])\b[^<>]*>([^]*?)<\/t\1>/g;

const isDots = ([, , text]: string[]): boolean => text === '...' || text === '…';

function leftOut(noun: string, shown: number, total: string | undefined): string {
  const all = Number(total?.replaceAll('_', ''));
  const [missing, whole] = [all - shown, all].map(count => count.toLocaleString('en'));
  return all > shown
    ? `${missing} of ${whole} ${noun} ${all - shown > 1 ? 'are' : 'is'} not shown.`
    : `Some ${noun} are not shown.`;
}

/** Marks each table that lacks rows in sanitised HTML, and says what each shortened one lacks. */
export function markShortened(html: string): { html: string; notes: string[] } {
  const notes: string[] = [];
  if (!/>(?:\.\.\.|…)</.test(html)) {
    return { html, notes };
  }
  const marked = html.replace(FRAME, (whole, _, height, width, table, rowCount, columnCount) => {
    const [head, body = ''] = (table as string).split('<tbody');
    const rows = (body.match(ROW) ?? []).map(row => [...row.matchAll(CELL)]);
    const values = rows.map(cells => cells.filter(([, kind]) => kind === 'd'));
    const lacksRows = rows.some(cells => cells.length && cells.every(isDots));
    const lacksColumns = [...head.matchAll(CELL)].some(isDots);
    if (!lacksRows && !lacksColumns) {
      return whole;
    }
    const said = [
      lacksRows && leftOut('rows', rows.length - 1, height ?? rowCount),
      lacksColumns && leftOut('columns', (values[0]?.length ?? NaN) - 1, width ?? columnCount)
    ];
    notes.push(said.filter(Boolean).join(' '));
    return `<table${lacksRows ? ' data-slotbook-shortened' : ''}${table}</table>`;
  });
  return { html: marked, notes };
}
