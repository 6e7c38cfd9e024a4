import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { root } from '../../scripts/project.js';
import { askPython } from '../support/python.js';
import { workspace } from './workspace.js';

const { at, run, read, write } = workspace({
  'p.csv': fs.readFileSync(path.join(root, 'examples', 'penguins.csv'))
});
const counted = async (args: string, input?: string) =>
  JSON.parse((await run(`hist ${args} --json`, { input })).stdout);

test('counts agree with numpy, from CSV, TSV and Parquet', async () => {
  const columns = ['bill_length_mm', 'body_mass_g'];
  const args = `--column ${columns.join(' ')} --bins 4 --bins sturges`;
  const ours = await counted(`p.csv ${args}`);
  const counts = askPython(
    `
import numpy as np, pandas as pd
frame = pd.read_csv(data["stem"] + ".csv")
frame.to_parquet(data["stem"] + ".parquet", row_group_size=100)
frame.to_csv(data["stem"] + ".tsv", sep="\\t", index=False)
result = np.histogramdd(frame[data["columns"]].dropna().to_numpy(), data["edges"])[0].ravel().tolist()`,
    { stem: at('p'), columns, edges: ours.edges }
  );
  expect(ours).toEqual({ columns, edges: ours.edges, counts, missing: 2, outside: 0 });
  expect(ours.edges[0]).toHaveLength(5);
  expect(await Promise.all([counted(`p.parquet ${args}`), counted(`p.tsv ${args}`)])).toEqual([
    ours,
    ours
  ]);
});

test('bins are closed on the left, and the last on both sides when asked', async () => {
  const input = 'x,y\n-1,a\n0,a\n2,a\n,a\n9,a\n';
  expect(await counted('- -c x --edges -1,0,2', input)).toEqual({
    columns: ['x'],
    edges: [[-1, 0, 2]],
    counts: [1, 1],
    missing: 1,
    outside: 2
  });
  expect(await counted('- -c x --edges -1,0,2 --close-last', input)).toMatchObject({
    edges: [[-1, 0, 2]],
    counts: [1, 2]
  });
});

test('dates, text and very large integers are counted exactly', async () => {
  write(
    'k.csv',
    'day,kind,id\n2024-01-31,b,9007199254740993\n2024-02-01,a,9007199254740992\n2024-02-29,b,1\n'
  );
  expect(await counted('k.csv -c day kind --edges 2024-01,2024-02,2024-03')).toMatchObject({
    edges: [
      ['2024-01-01T00:00:00', '2024-02-01T00:00:00', '2024-03-01T00:00:00'],
      ['b', 'a']
    ],
    counts: [1, 0, 1, 1]
  });
  const { stdout } = await run(
    'hist k.csv -c id --edges 0,9007199254740993,9007199254740994 --json'
  );
  expect(stdout).toContain('"edges":[[0,9007199254740993,9007199254740994]],"counts":[2,1]');
});

test('bars are drawn by default', async () => {
  expect((await run('hist p.csv -c body_mass_g --edges 3000,5000,6000')).stdout).toMatch(
    /^body_mass_g\n {2}3000 ≤ x < 5000 {2}266 {2}█{55}\n {2}5000 ≤ x < 6000 {3}63 {2}█{13}.?\n329 counted, 2 missing, 13 outside\n$/
  );
});

test('it writes an SVG and an interactive page', async () => {
  await Promise.all([
    run('hist p.csv -c body_mass_g -o h.svg'),
    run('hist p.csv -c year species -o h.html')
  ]);
  expect(read('h.svg')).toMatch(/^<svg.*body_mass_g/s);
  expect(read('h.html')).toMatch(/data-slotbook-histogram.*Gentoo.*<script/s);
});

test('an unknown column and an open question name the way out', async () => {
  expect((await run('hist p.csv -c body_mass')).stderr).toMatch(/Did you mean "?body_mass_g/);
  const input = 'day\n03/04/2024\n05/04/2024\n';
  expect((await run('hist - -c day', { input })).stderr).toContain('--date-order dmy');
  expect(
    (await counted('- -c day --date-order dmy --edges 2024-04,2024-05', input)).counts
  ).toEqual([2]);
});

test('too many bins are refused before the rows are read, and bins make numbers of codes', async () => {
  const input = `a,b,c\n${'01,2,x\n03,5,y\n'.repeat(200)}"broken`;
  const [refused, padded] = await Promise.all([
    run('hist - -c a b --bins 4001 --json', { input }),
    counted('- -c a c --edges 0,2,4 --footer 402', input)
  ]);
  expect(refused.stderr).toContain('16 million grid cells');
  expect(padded.counts).toEqual([200, 0, 0, 200]);
});
