/** Slotbook with the oldest version of each package that pyproject.toml allows. */
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { python, root } from '../../scripts/project.js';
import { test } from './environment.js';
import { built, output } from './packages.js';

const LOWER_BOUNDS = `
import re, sys, tomllib
project = tomllib.load(open(sys.argv[1], "rb"))["project"]
extras = project["optional-dependencies"]
for each in project["dependencies"] + extras["templates"] + extras["nbconvert"]:
    print("{}~={}.0".format(*re.match(r"([\\w-]+)>=([\\d.]+)", each).groups()))`;

const DATA = 'DATA_PATH=penguins.csv';
const VALUES = {
  column_profile: [DATA, 'COLUMN=body_mass_g'],
  data_overview: [DATA],
  group_comparison: [
    DATA,
    'MEASURE=body_mass_g',
    'GROUP_COLUMN=species',
    'GROUP_A=Adelie',
    'GROUP_B=Gentoo'
  ],
  sql_report: ['DATABASE_PATH=penguins.sqlite', 'QUERY=SELECT name FROM sqlite_master'],
  time_series: ['DATA_PATH=weather.csv', 'TIME_COLUMN=time_hour', 'MEASURE=temp'],
  period_comparison: [DATA, 'PREVIOUS_PATH=half.csv', 'MEASURE=body_mass_g', 'GROUP_COLUMN=species']
};

test('the built-in templates make their reports on the lower bounds', ({ environment }) => {
  const pins = output(python, ['-c', LOWER_BOUNDS, path.join(root, 'pyproject.toml')]);
  environment.install(built('.whl'), ...pins.trim().split('\n'));
  const at = (name: string) => path.join(environment.workspace, name);
  const lines = fs.readFileSync(at('penguins.csv'), 'utf8').split('\n');
  fs.writeFileSync(at('half.csv'), lines.slice(0, 200).join('\n'));
  const flags = (name: string) => [name, '--execute', ...VALUES[name].flatMap(set => ['-s', set])];
  for (const name of Object.keys(VALUES)) {
    environment.run('slotbook', ['new', ...flags(name), '-o', `${name}.html`]);
    expect(fs.readFileSync(at(`${name}.html`), 'utf8')).toContain('</main>');
  }

  // A batch forks its kernels, which depends on how ipykernel starts.
  const rows = ['--each', 'STATISTIC', '--jobs', '2', '-o', 'batch/{STATISTIC}.html'];
  environment.run('slotbook', ['batch', ...flags('time_series'), ...rows]);
  for (const statistic of ['mean', 'median', 'sum', 'min', 'max']) {
    expect(fs.readFileSync(at(`batch/${statistic}.html`), 'utf8')).toContain('data:image/png');
  }
});
