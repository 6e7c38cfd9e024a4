import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { findCodaDoubts } from '../../../src/core/notebook/coda-doubts.js';
import { findCoda } from '../../../src/core/notebook/coda.js';
import { addRecord } from '../../../src/core/revision/record.js';
import { fillTemplate, readTemplate } from '../../../src/core/template/index.js';
import { placeBelow, placeCells } from '../../../src/lab/templates/placement.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';

const prose = source => ({ cell_type: 'markdown' as const, source, metadata: {} });
const code = source => ({ cell_type: 'code' as const, source, metadata: {} });

/** A template whose Coda needs the `data` of its own cells. */
const fill = column =>
  addRecord(
    fillTemplate(
      readTemplate(
        '# # About NAME\n\ndata = {NAME: 1}\n\n# # Coda\n\nchecked.append(data[NAME] and NAME)\n',
        'a.py'
      ),
      { NAME: column }
    )
  ).cells;

function insert(notebook, wanted, cells, options?) {
  const placement = placeCells(notebook, wanted, cells, options);
  const { index } = placement;
  return {
    ...placement,
    all: [...notebook.slice(0, index), ...placement.cells, ...notebook.slice(index)]
  };
}

test('cells that are wanted inside a Coda go above it, which stays private', () => {
  const notebook = [code('a = 1'), prose('# Coda'), code('first = 1'), code('second = 1')];
  const { all, index, moved } = insert(notebook, 3, [prose('# More'), code('b = 2')]);
  expect([index, moved]).toEqual([1, 'above']);
  expect(
    findCoda(all)
      .map(({ extent }) => extent[0])
      .join('')
  ).toBe('nnnwww');
});

test('two templates that both use data run in one notebook, wherever the second is wanted', () => {
  const placed = [0, 1, 2, 3, 4].map(wanted => insert(fill('x'), wanted, fill('y')));
  const scripts = placed.map(({ all }) =>
    all.flatMap(cell => (cell.cell_type === 'code' ? cell.source : [])).join('\n')
  );
  const checked = askPython(
    'result = []\nfor script in data:\n    checked = []\n    exec(script)\n    result.append("".join(checked))',
    scripts
  );
  expect(checked).toEqual(['yx', 'yx', 'xy', 'xy', 'xy']);
  expect(placed.map(({ moved }) => moved)).toEqual([
    undefined,
    undefined,
    'below',
    'below',
    undefined
  ]);
  expect(placed.flatMap(({ all, replaced }) => [...findCodaDoubts(all), ...replaced])).toEqual([]);
});

test.each([
  ['data = other()', 'plot(data)', ['data']],
  ['data, n = other()', 'n = 1\nplot(data, n)', ['data']],
  ['data = data.dropna()', 'plot(data)', []],
  ['data = other()', 'data = third()\nplot(data)', []],
  ['data = other()', 'plot(data=1, title="data").data', []]
])('%j above %j replaces %j', (inserted, below, replaced) => {
  const notebook = [code('data = load()\nn = 2'), code(below)];
  expect(placeCells(notebook, 1, [code(inserted)]).replaced).toEqual(replaced);
});

test('no insertion changes what is reported of any cell, its own included', () => {
  const recorded = fill('x').at(-1)!.metadata;
  const cell = fc.oneof(
    fc.constantFrom('# Coda', '## Coda', '# Part', '## Part', 'Text', '*End of Coda*').map(prose),
    fc.constantFrom('Shown\n\n# Coda\n\nHidden', 'Hidden\n\n# Part\n\nShown').map(prose),
    fc
      .constantFrom('data = 1', 'print(data)')
      .map(source => ({ ...code(source), metadata: recorded }))
  );
  const cells = fc.array(cell, { maxLength: 7 });
  const property = fc.property(
    cells,
    cells,
    fc.nat(7),
    fc.boolean(),
    (notebook, added, at, toEnd) => {
      const options = { toEnd };
      const { all, index, cells } = insert(notebook, Math.min(at, notebook.length), added, options);
      const shares = findCoda(all, options);
      const inserted = shares
        .splice(index, cells.length)
        .filter((_, i) => added.includes(cells[i]));
      expect(shares).toEqual(findCoda(notebook, options));
      expect(inserted).toEqual(findCoda(added, options));
    }
  );
  fc.assert(property, seeded(300));
});

test('a second insertion goes below all of the first, and any other cell keeps its place', () => {
  const first = insert([code('a = 1'), code('z = 1')], 1, fill('x')).all;
  const second = insert(first, placeBelow(first, 1), fill('y'));
  expect(second.moved).toBeUndefined();
  expect(second.all.slice(0, first.length - 1)).toEqual(first.slice(0, -1));
  expect(second.all[first.length - 1].source).toBe('# About y');
  expect([0, 2].map(active => placeBelow(first, active))).toEqual([1, 3]);
});

test.each([
  [prose('It is `{python} total + 1`.'), ['total']],
  [prose('It is {eval}`f"{total:,}"`.'), ['total']],
  [code('print(f"{total}")'), ['total']],
  [prose('The `total` is `{python} f(total=1).total`.'), []]
])('an insertion that assigns total, above %j, replaces %j', (below, replaced) => {
  expect(insert([code('total = 1'), below], 1, [code('total = 2')]).replaced).toEqual(replaced);
});
