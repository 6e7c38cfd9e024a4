/** Runs pytest, jest and the browser tests, or the suites named, and prints one total. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt, attemptAside, fail, python, root } from './project.js';
import { setup } from './setup.js';

const SUITES = {
  pytest: {
    command: report => [python, ['-m', 'pytest', '-q', `--junit-xml=${report}`]],
    count(text) {
      const figure = name =>
        Number(new RegExp(`<testsuite [^>]*\\b${name}="(\\d+)"`).exec(text)[1]);
      const failed = figure('failures') + figure('errors') + figure('skipped');
      return [figure('tests') - failed, failed];
    }
  },
  jest: {
    command: report => [
      process.execPath,
      [
        '--experimental-vm-modules',
        '--disable-warning=ExperimentalWarning',
        'node_modules/jest/bin/jest.js',
        '--maxWorkers=2',
        '--json',
        `--outputFile=${report}`
      ]
    ],
    count(text) {
      const { numPassedTests, numTotalTests, numRuntimeErrorTestSuites } = JSON.parse(text);
      return [numPassedTests, numTotalTests - numPassedTests + numRuntimeErrorTestSuites];
    }
  },
  browser: {
    command(report) {
      process.env.PLAYWRIGHT_JSON_OUTPUT_FILE = report;
      return [
        'playwright',
        ['test', '--config=ui-tests', '--grep-invert=@release', '--reporter=list,json']
      ];
    },
    count(text) {
      const { expected, unexpected, flaky, skipped } = JSON.parse(text).stats;
      return [expected, unexpected + flaky + skipped];
    }
  }
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
for (const name of names.filter(name => !(name in SUITES))) {
  fail(`There is no suite "${name}". The suites are ${Object.keys(SUITES).join(', ')}.`);
}
// jest prints reports to PDF.
await setup({ browser: names.some(name => name !== 'pytest') });

const cached = file => path.join(root, '.cache', file);

/** Runs a suite through `start`, and gives how many of its tests passed and failed. */
async function runSuite(name, start) {
  const report = cached(`${name}.report`);
  fs.mkdirSync(path.dirname(report), { recursive: true });
  fs.rmSync(report, { force: true });
  const ok = await start(...SUITES[name].command(report));
  // A skipped test counts as failed, and so does a suite that stops without a report.
  const [good, bad] = fs.existsSync(report)
    ? SUITES[name].count(fs.readFileSync(report, 'utf8'))
    : [0, 1];
  return { passed: good, failed: ok ? bad : Math.max(bad, 1) };
}

// The browser tests wait much of their time, so they run beside the others.
const log = cached('browser.log');
const aside =
  names.length > 1 && names.includes('browser')
    ? runSuite('browser', (command, args) => attemptAside(command, args, log))
    : undefined;
if (aside) {
  // They are also the longest suite, so the others take the time that they leave.
  os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
}
const results = [];
for (const name of names.filter(name => !aside || name !== 'browser')) {
  results.push(await runSuite(name, attempt));
}
if (aside) {
  console.log('Waiting for the browser tests');
  results.push(await aside);
  console.log(fs.readFileSync(log, 'utf8'));
}

const total = key => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') ? 1 : 0;
