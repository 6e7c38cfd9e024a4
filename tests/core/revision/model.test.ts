/** Random work on a notebook, its values and its template, held to four promises. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { fillTemplate } from '../../../src/core/template/index.js';
import { seeded } from '../../support/property.js';
import {
  fillsOf,
  madeOf,
  merge,
  ownCell,
  revise,
  sources,
  split,
  templateOf
} from './notebooks.js';

const EDITS = ['add line', 'edit line', 'edit within'];
const USER = [
  ...EDITS,
  'overwrite',
  'split line',
  'add cell',
  'merge',
  'split',
  'move',
  'copy',
  'delete'
];
const VALUES = ['value', 'add use', 'remove use', 'move use', 'change use', 'ports', 'method'];
const TEMPLATE = [
  'new cell',
  'remove cell',
  'move cell',
  'reword',
  'new line',
  'tag',
  'split cell'
];

/** Each value and each text of the user's is a word that is used once, so it can be searched for. */
const VALUE = /val\d+x/g;
const MINE = /mine\d+x/g;

interface Given {
  outer: string[];
  part: string[];
  inputs: any;
}

const START: Given = {
  outer: [
    'md:# Report on REGION\n\nMade for the board of REGION, by the team.',
    'import pandas\nrows = load(REGION)\nrows.head()',
    'PART',
    'md:## Totals',
    'total = rows.sum()\nshow()',
    '%% when="METHOD"\nexplain(REGION)',
    '%% each="PORT in PORTS"\nvisit(PORT)\nshow()'
  ],
  part: ['md:## About COLUMN', 'values = rows[COLUMN]\nplot(values, title=COLUMN)\nshow()'],
  inputs: {
    REGION: 'val1x',
    PORTS: 'val2x',
    METHOD: 'true',
    PART: [{ COLUMN: 'val3x' }, { COLUMN: 'val4x' }]
  }
};
const slots = { REGION: {}, PORTS: { type: 'list' }, METHOD: { type: 'boolean' } };
const read = ({ outer, part }: Given) => templateOf(outer, { version: 2, slots, part });

function moveItem(items: unknown[], from: number, to: number): void {
  items.splice(to % items.length, 0, ...items.splice(from % items.length, 1));
}

function changeGiven({ outer, part, inputs }: Given, [kind, a, b]: any, id: number): void {
  const [value, uses, cells] = [`val${id}x`, inputs.PART, b % 3 ? outer : part];
  const at = a % cells.length;
  // The cells that hold a slot alone, or are a template's only use of one, stay as they are.
  const isFree = cells[at] !== 'PART' && !cells[at].startsWith('%%');
  const changes: Record<string, () => unknown> = {
    value: () => (inputs.REGION = value),
    method: () => (inputs.METHOD = String(inputs.METHOD !== 'true')),
    ports: () => (inputs.PORTS = [value, ...inputs.PORTS.split(',').slice(a % 3)].reverse().join()),
    'add use': () => uses.splice(a % (uses.length + 1), 0, { COLUMN: value }),
    'remove use': () => uses.length > 1 && uses.splice(a % uses.length, 1),
    'move use': () => moveItem(uses, a, b),
    'change use': () => (uses[a % uses.length].COLUMN = value),
    'new cell': () => cells.splice(at, 0, b % 2 ? `step${id}()\nshow()` : `md:## Part ${id}`),
    'remove cell': () => isFree && !cells[at].includes('COLUMN]') && cells.splice(at, 1),
    'move cell': () => moveItem(cells, a, b),
    reword: () => isFree && (cells[at] = cells[at].replace(/$/m, `  # fix${id}`)),
    'new line': () => isFree && (cells[at] += `\nline${id}()`),
    'split cell': () => {
      const lines = cells[at].split('\n');
      const cut = 1 + (b % (lines.length - 1));
      const prefix = cells[at].startsWith('md:') ? 'md:' : '';
      const halves = [lines.slice(0, cut), lines.slice(cut)].map(half => half.join('\n').trim());
      return isFree && lines.length > 1 && cells.splice(at, 1, halves[0], prefix + halves[1]);
    },
    tag: () => isFree && !cells[at].startsWith('md:') && (cells[at] = `%% tags=["t"]\n${cells[at]}`)
  };
  changes[kind]();
}

function work(notebook: any, [kind, a, b]: any, id: number): void {
  const { cells } = notebook;
  const [at, mine] = [a % cells.length, `mine${id}x`];
  const lines = cells[at].source.split('\n');
  const line = b % lines.length;
  const write = (...made: string[]) => {
    lines.splice(line, 1, ...made);
    cells[at].source = lines.join('\n');
  };
  const works: Record<string, () => unknown> = {
    'add line': () => write(lines[line], `${mine}()`),
    'edit line': () => write(`${lines[line]} + ${mine}`),
    'edit within': () => write(lines[line].replace(/'?val\d+x'?/, `(${mine} or $&)`)),
    overwrite: () => write(lines[line].replace(/val\d+x/, `${mine}_$&s`)),
    'split line': () => {
      const halves = /^(.+?) (?=\w+,|val)(.+)$/.exec(lines[line]);
      if (halves && cells[at].cell_type === 'markdown') {
        write(halves[1], halves[2]);
        split(notebook, at, line + 1);
      }
    },
    'add cell': () => cells.splice(at + 1, 0, ownCell(b % 2 ? `${mine}()` : `md:### ${mine}`)),
    merge: () => at + 1 < cells.length && merge(notebook, at, at + (b % 2)),
    split: () => line > 0 && split(notebook, at, line),
    move: () => moveItem(cells, a, b),
    copy: () => cells.splice(b % cells.length, 0, structuredClone(cells[at])),
    delete: () => cells.length > 1 && cells.splice(at, 1)
  };
  works[kind]();
}

const wordsIn = (text: string, pattern: RegExp) => [...(text.match(pattern) ?? [])].sort();
const plain = ({ cells }: any) =>
  cells.map(({ cell_type, source, metadata }: any) => [cell_type, source, metadata.tags]);

async function play(moves: any[], check: (step: any) => void): Promise<void> {
  let given = structuredClone(START);
  let notebook = madeOf(await read(given), given.inputs);
  const history: any[] = [];
  for (const [count, move] of moves.entries()) {
    const [kind, a, b, twice] = move;
    if (kind === 'undo') {
      // An undo leaves the notebook's metadata as it is.
      ({ cells: notebook.cells, given } = history.pop() ?? { cells: notebook.cells, given });
      continue;
    }
    if (fillsOf(notebook).length === 0) {
      return;
    }
    history.push(structuredClone({ cells: notebook.cells, given }));
    if (USER.includes(kind)) {
      work(notebook, move, count);
      continue;
    }
    const [before, old] = [notebook, JSON.stringify(given.inputs)];
    changeGiven(given, move, 10 + count);
    if (twice) {
      changeGiven(given, [twice, b, a], 100 + count);
    }
    const template = await read(given);
    const choice = ({ index }: any) => ((index + a) % 3 ? 'keep' : 'replace');
    notebook = await revise(before, given.inputs, { template, choice });
    const givenUp = notebook.conflicts.filter((each: any) => choice(each) === 'replace');
    const fresh = fillTemplate(template, given.inputs).notebook;
    check({ before, after: notebook, old, inputs: given.inputs, givenUp, fresh });
  }
}

const movesOf = (kinds: string[]) =>
  fc.array(
    fc.tuple(
      fc.constantFrom(...kinds, 'undo'),
      fc.nat(59),
      fc.nat(59),
      fc.constantFrom(undefined, undefined, ...VALUES, ...TEMPLATE)
    ),
    { minLength: 4, maxLength: 14, size: 'max' }
  );

test("no text of the user's is lost unasked, and no old value stays unreported", async () => {
  let [conflicts, cautions] = [0, 0];
  const property = fc.asyncProperty(movesOf([...USER, ...USER, ...VALUES, ...TEMPLATE]), moves =>
    play(moves, ({ before, after, old, inputs, givenUp }) => {
      const left = [...sources(after), ...givenUp.flatMap((each: any) => each.mine)];
      expect(wordsIn(left.join(), MINE)).toEqual(wordsIn(sources(before).join(), MINE));

      const gone = wordsIn(old, VALUE).filter(value => !JSON.stringify(inputs).includes(value));
      const stays = sources(after).flatMap((source, cell) =>
        gone.filter(value => new RegExp(`${value}\\b`).test(source)).map(value => ({ cell, value }))
      );
      expect(after.cautions).toEqual(
        expect.arrayContaining(stays.map(each => expect.objectContaining(each)))
      );
      conflicts += after.conflicts.length;
      cautions += stays.length;
    })
  );
  await fc.assert(property, seeded(60));
  expect(Math.min(conflicts, cautions)).toBeGreaterThan(0);
}, 600_000);

test('a notebook that was only merged and split follows every value, unasked', async () => {
  const moves = fc.array(
    fc.tuple(
      fc.constantFrom('merge', 'split', 'value', 'change use', 'undo'),
      fc.nat(59),
      fc.nat(59)
    ),
    { minLength: 4, maxLength: 12, size: 'max' }
  );
  const linesIn = (notebook: any) => sources(notebook).join('\n').split('\n').filter(Boolean);
  const property = fc.asyncProperty(moves, all =>
    play(all, ({ after, fresh }) => {
      // Prose that was merged into a code cell is asked about.
      fc.pre(!after.conflicts.some(({ mine }: any) => mine[0]?.startsWith('#')));
      expect([linesIn(after), after.conflicts]).toEqual([linesIn(fresh), []]);
    })
  );
  await fc.assert(property, seeded(30));
}, 600_000);

test('edits within lines stay on them through new values and splits by the template', async () => {
  const moves = fc.array(
    fc.tuple(
      fc.constantFrom(...EDITS, 'edit within', 'value', 'change use', 'split cell', 'undo'),
      fc.nat(59),
      fc.nat(59),
      fc.constantFrom(undefined, 'value', 'split cell')
    ),
    { minLength: 6, maxLength: 14, size: 'max' }
  );
  const linesIn = (notebook: any) => sources(notebook).join('\n').split('\n').filter(Boolean);
  const valueless = (notebook: any) => linesIn(notebook).map(line => line.replace(VALUE, ''));
  const property = fc.asyncProperty(moves, all =>
    play(all, ({ before, after, fresh }) => {
      expect([valueless(after), after.conflicts]).toEqual([valueless(before), []]);
      expect(sources(after).map(source => source.match(VALUE))).toEqual(
        sources(fresh).map(source => source.match(VALUE))
      );
    })
  );
  await fc.assert(property, seeded(40));
}, 600_000);

test('an unedited notebook ends equal to a fresh fill, with nothing to ask or report', async () => {
  const property = fc.asyncProperty(movesOf([...VALUES, ...TEMPLATE]), moves =>
    play(moves, ({ after, fresh }) => {
      expect(plain(after)).toEqual(plain(fresh));
      expect([after.conflicts, after.cautions]).toEqual([[], []]);
    })
  );
  await fc.assert(property, seeded(30));
}, 600_000);
