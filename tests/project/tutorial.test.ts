/** Follows docs/tutorial.md in a copy of examples/: its files are written, and its shell lines run. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import MarkdownIt from 'markdown-it';
import { root, toolEnv } from '../../scripts/project.js';
import { slotsFromValues } from '../../src/core/authoring/proposals.js';
import { writeTemplate } from '../../src/core/authoring/template.js';
import { readNotebook } from '../../src/core/notebook/index.js';
import { headlineOf } from '../../src/core/report/figures.js';
import { textOf } from '../../src/core/report/markup.js';
import { valueOf } from '../../src/core/report/numerals.js';
import { askPython } from '../support/python.js';

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-tutorial-'));
fs.cpSync(path.join(root, 'examples'), cwd, { recursive: true });
afterAll(() => fs.rmSync(cwd, { recursive: true }));
const read = name => fs.readFileSync(path.join(cwd, name), 'utf8');

function follow(page: string) {
  const tokens = new MarkdownIt().parse(fs.readFileSync(path.join(root, page), 'utf8'), {});
  let printed = '';
  for (const { info, content } of tokens.filter(({ type }) => type === 'fence')) {
    const [language, file] = info.split(' ');
    if (['sh', 'sh held'].includes(info) && !content.startsWith('npm')) {
      const ended = spawnSync('sh', ['-ec', content], { cwd, env: toolEnv(), encoding: 'utf8' });
      expect([content, ended.status, ended.stderr]).toEqual([
        content,
        info === 'sh' ? 0 : 3,
        expect.not.stringMatching(/warning/i)
      ]);
      printed = ended.stderr;
    } else if (info === 'text output') {
      expect(printed).toContain(content);
    } else if (language === 'diff') {
      const mended = [...content.matchAll(/^-(.*)\n\+(.*)/gm)].reduce((text, [, old, next]) => {
        expect(text).toContain(old);
        return text.replace(old, next);
      }, read(file));
      fs.writeFileSync(path.join(cwd, file), mended);
    } else if (file?.includes('.')) {
      fs.writeFileSync(path.join(cwd, file), content);
    }
  }
}

const IN_PANDAS = `
import pandas as pd
result = {}
for month, name in enumerate(["01", "02", "03-fixed"], 1):
    flights = pd.read_csv(f"{data}/flights-2013-{name}.csv")
    result[month] = {
        carrier: {"flights": len(own), "late": (d > 15).mean(), "mended": (d >= 15).mean()}
        for carrier, own in flights.groupby("carrier")
        for d in [own["dep_delay"].dropna()]
    }
`;
const percent = share => `${(100 * share).toFixed(1)}%`;

test("Save as Template finds the uses of the tutorial's two values", () => {
  const slots = slotsFromValues({ DATA_PATH: 'flights-2013-01.csv', CARRIER: 'UA' });
  const draft = { fileName: 'carrier.py', title: '', description: '', slots };
  expect(writeTemplate(readNotebook(read('united.ipynb')), draft)).toMatch(
    /delays of CARRIER[^]*DATA_PATH[^]*== "?CARRIER/
  );
});

test("the tutorial's three months have pandas' figures and changes, and its broken March is held", () => {
  follow('docs/tutorial.md');
  const truth = askPython(IN_PANDAS, cwd);
  for (const [month, folder] of [
    [1, 'january'],
    [2, 'february'],
    [3, 'march']
  ] as const) {
    const carriers = Object.keys(truth[month]);
    const pages = fs.readdirSync(path.join(cwd, folder)).filter(name => /^\w\w\.html$/.test(name));
    expect(pages).toEqual(carriers.map(carrier => `${carrier}.html`));
    for (const carrier of carriers) {
      const page = read(`${folder}/${carrier}.html`);
      const [now, before] = [month, month - 1].map(each => truth[each]?.[carrier]);
      expect(textOf(page)).toContain(`${percent(now.late)} of ${carrier}'s departures`);
      expect(page).toContain('#0b6e4f');
      expect(page).not.toContain('nlargest');
      expect(read(`${folder}/index.html`)).toContain(`href="${carrier}.html"`);
      const [flights, late] = headlineOf(page).figures.map(({ change }) => change);
      if (!before) {
        expect([flights, late]).toEqual([undefined, undefined]);
        continue;
      }
      expect(valueOf(flights.text) ?? 0).toBe(now.flights - before.flights);
      expect(valueOf(late.text) ?? 0).toBeCloseTo(100 * (now.late - before.late), 1);
      expect(late.since).toBe(`2013-0${month - 1}`);
      expect(late.verdict).toBe(now.late < before.late ? 'better' : 'worse');
      expect(!!late.points).toBe(month === 3);
    }
  }
  expect(textOf(read('february/index.html'))).toMatch(/delays of OO Gone/);
  expect(textOf(read('march/UA.html'))).toContain('flights-2013-03-fixed.csv, 28,834 rows');
  expect(fs.existsSync(path.join(cwd, 'slotbook-review/march/UA.html'))).toBe(false);
  expect(textOf(read('delta.html'))).toContain(
    `${percent(truth[2].DL.mended)} of DL's departures were at least 15`
  );
}, 600_000);

test("the manual's test of a template passes", () => {
  follow('docs/periods.md');
  expect(fs.existsSync(path.join(cwd, 'slotbook-history/yearly'))).toBe(false);
}, 300_000);

test("the README's shell lines run", () => {
  follow('README.md');
  expect(textOf(read('reports/Gentoo.html'))).toContain('Gentoo penguins weigh 5,076 g');
}, 300_000);
