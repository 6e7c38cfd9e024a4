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
import { textOf } from '../../src/core/report/markup.js';

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-tutorial-'));
fs.cpSync(path.join(root, 'examples'), cwd, { recursive: true });
afterAll(() => fs.rmSync(cwd, { recursive: true }));
const read = name => fs.readFileSync(path.join(cwd, name), 'utf8');

function follow(page: string) {
  const tokens = new MarkdownIt().parse(fs.readFileSync(path.join(root, page), 'utf8'), {});
  for (const { info, content } of tokens.filter(({ type }) => type === 'fence')) {
    const [language, file] = info.split(' ');
    if (info === 'sh' && !content.startsWith('npm')) {
      const ended = spawnSync('sh', ['-ec', content], { cwd, env: toolEnv(), encoding: 'utf8' });
      expect([content, ended.status, ended.stderr]).toEqual([
        content,
        0,
        expect.not.stringMatching(/warning/i)
      ]);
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

function share(month, carrier, isLate) {
  const delays = read(`flights-2013-${month}.csv`)
    .trim()
    .split('\n')
    .map(line => line.split(','))
    .filter(row => row[3] === carrier && row[2] !== '')
    .map(row => Number(row[2]));
  return `${Math.round((100 * delays.filter(isLate).length) / delays.length)}%`;
}

test("Save as Template finds the uses of the tutorial's two values", () => {
  const slots = slotsFromValues({ DATA_PATH: 'flights-2013-01.csv', CARRIER: 'UA' });
  const draft = { fileName: 'carrier.py', title: '', description: '', slots };
  expect(writeTemplate(readNotebook(read('united.ipynb')), draft)).toMatch(
    /delays of CARRIER[^]*DATA_PATH[^]*== "?CARRIER/
  );
});

test("the tutorial gives 16 branded reports with an index, and next month's update", () => {
  follow('docs/tutorial.md');
  const pages = fs.readdirSync(path.join(cwd, 'january')).filter(name => /^\w\w\.html$/.test(name));
  expect(pages).toHaveLength(16);
  for (const name of pages) {
    const [page, carrier] = [read(`january/${name}`), name.slice(0, 2)];
    expect(textOf(page)).toContain(
      `${share('01', carrier, delay => delay > 15)} of ${carrier}'s departures`
    );
    expect(page).toContain('#0b6e4f');
    expect(page).not.toContain('nlargest');
    expect(read('january/index.html')).toContain(`href="${name}"`);
  }
  expect(textOf(read('delta.html'))).toContain(
    `${share('02', 'DL', delay => delay >= 15)} of DL's departures were at least 15`
  );
}, 600_000);

test("the README's shell lines run", () => {
  follow('README.md');
  expect(textOf(read('reports/Gentoo.html'))).toContain('Gentoo penguins weigh 5,076 g');
}, 300_000);
