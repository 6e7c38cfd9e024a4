/** Makes the index's table sortable and searchable. */
export {};

const table = document.querySelector('table')!;
const [body] = table.tBodies;
const heads = [...table.tHead!.rows[0].cells];
const rows = [...body.rows];
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

function sortBy(head: HTMLTableCellElement): void {
  const isNumeric = head.classList.contains('slotbook-number');
  const before = head.getAttribute('aria-sort');
  // A league table starts with its highest figure.
  const descends = before ? before === 'ascending' : isNumeric;
  heads.forEach(each => each.removeAttribute('aria-sort'));
  head.setAttribute('aria-sort', descends ? 'descending' : 'ascending');
  const keyed = rows.map(row => {
    const { textContent, dataset } = row.cells[head.cellIndex];
    return { row, text: textContent ?? '', number: Number(dataset.number) };
  });
  keyed.sort(
    (a, b) =>
      // A row with no figure is last in both orders.
      Number(!a.text) - Number(!b.text) ||
      (descends ? -1 : 1) * (isNumeric ? a.number - b.number : collator.compare(a.text, b.text))
  );
  keyed.forEach(({ row }) => body.append(row));
}

for (const head of heads) {
  const button = document.createElement('button');
  button.append(...head.childNodes);
  button.addEventListener('click', () => sortBy(head));
  head.append(button);
}

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const texts = rows.map(row => folded(Array.from(row.cells, cell => cell.textContent).join('\n')));
const search = document.querySelector<HTMLElement>('.slotbook-search')!;
const input = search.querySelector('input')!;
input.addEventListener('input', () => {
  const words = folded(input.value).split(/\s+/).filter(Boolean);
  rows.forEach((row, i) => (row.hidden = !words.every(word => texts[i].includes(word))));
  const found = rows.filter(row => !row.hidden).length;
  search.querySelector('output')!.value = words.length ? `${found} of ${rows.length}` : '';
});
search.hidden = false;
