import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { root } from '../../scripts/project.js';
import { askPython } from '../support/python.js';
import { workspace } from './workspace.js';

const { at, run, read } = workspace({
  'p.csv': fs.readFileSync(path.join(root, 'examples', 'penguins.csv')),
  'agents.csv': 'time,agent\n0530,007\n0615,07\n1200,007\n1830,12\n'
});
const counted = async (args: string) => JSON.parse((await run(`hist p.csv ${args} --json`)).stdout);

test("the flags give the edges, sums and marks of Python's arguments", async () => {
  const [round, weighted, ratios] = await Promise.all([
    counted('-c bill_length_mm --bins round --by species --mark M=p50 --mark A=mean'),
    counted('-c body_mass_g --width 500 --range 3000,5000 --weights year --mark M=p30'),
    counted('-c body_mass_g --log x')
  ]);
  const expected = askPython(
    `
import pandas as pd, slotbook
frame = pd.read_csv(data)
result = [
    {"edges": [h.edges.tolist()], "counts": h.counts.tolist(), "missing": h.missing, "outside": h.outside, "lines": h._summary["look"].get("lines", [])}
    for h in (
        slotbook.histogram(frame, "bill_length_mm", bins="round", by="species", marks={"M": "p50", "A": "mean"}),
        slotbook.histogram(frame, "body_mass_g", width=500, range=(3000, 5000), weights="year", marks={"M": "p30"}),
        slotbook.histogram(frame, "body_mass_g", log="x"),
    )
]`,
    at('p.csv')
  );
  [round, weighted, ratios].forEach((ours, i) => {
    const { lines, ...rest } = expected[i];
    expect(ours).toMatchObject(rest);
    expect(ours.marks ?? []).toEqual(
      lines.map(({ label, value }) => ({ label, value: expect.closeTo(value, 9) }))
    );
  });
  expect(round.groups.map(({ name, marks }) => [name, marks[0]])).toEqual([
    ['Adelie', 38.8],
    ['Gentoo', 47.3],
    ['Chinstrap', expect.closeTo(49.55, 9)]
  ]);
});

test('bins make numbers of padded cells in the drawn column, and groups stay codes', async () => {
  const { stdout } = await run('hist agents.csv -c time --edges 0,1000,2000 --by agent --json');
  const { groups } = JSON.parse(stdout);
  expect(groups.map(({ name, counts }) => [name, counts])).toEqual([
    ['007', [1, 1]],
    ['07', [1, 0]],
    ['12', [0, 1]]
  ]);
});

test('a picture has facets, tails and marks, and bars in a terminal have tails', async () => {
  const view = '-c body_mass_g --bins round --range 3000,6000 --by species';
  await run(
    `hist p.csv ${view} --layout facet --stat percent --mark M=p50 --label body_mass_g=Mass -o a.svg`
  );
  const texts = [...read('a.svg').matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
  expect(texts).toEqual(
    expect.arrayContaining(['Mass', 'n = 151', 'n = 123', 'M: 5000', '≥ 6000'])
  );
  expect(texts.join()).not.toContain('in bins');
  expect((await run(`hist p.csv ${view}`)).stdout).toMatch(/species: Adelie\n {2}x < 3000 +7 /);
});

test.each([
  ['-c year --stat percent', '--stat is for a picture'],
  ['-c year --weights body_mass_g', 'no finite weight in body_mass_g'],
  ['-c year --mark Top=p200', 'is not a value of year']
])('hist %s is refused', async (args, message) => {
  expect((await run(`hist p.csv ${args}`)).stderr).toContain(message);
});
