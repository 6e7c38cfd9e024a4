/** Runs jest, pytest and the browser tests, or the suites named, and prints one total. */
import fs from 'node:fs';
import path from 'node:path';
import { attempt, fail, python, root } from './project.js';
import { setup } from './setup.js';

const SUITES = {
  jest: {
    run: report =>
      attempt(process.execPath, [
        '--experimental-vm-modules',
        '--disable-warning=ExperimentalWarning',
        'node_modules/jest/bin/jest.js',
        '--maxWorkers=2',
        '--json',
        `--outputFile=${report}`
      ]),
    count(text) {
      const { numPassedTests, numTotalTests, numRuntimeErrorTestSuites } = JSON.parse(text);
      return [numPassedTests, numTotalTests - numPassedTests + numRuntimeErrorTestSuites];
    }
  },
  pytest: {
    run: report => attempt(python, ['-m', 'pytest', '-q', `--junit-xml=${report}`]),
    count(text) {
      const figure = name =>
        Number(new RegExp(`<testsuite [^>]*\\b${name}="(\\d+)"`).exec(text)[1]);
      const failed = figure('failures') + figure('errors') + figure('skipped');
      return [figure('tests') - failed, failed];
    }
  },
  browser: {
    run(report) {
      process.env.PLAYWRIGHT_JSON_OUTPUT_FILE = report;
      return attempt('playwright', ['test', '--config=ui-tests', '--reporter=list,json']);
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

let passed = 0;
let failed = 0;
for (const name of names) {
  const report = path.join(root, '.cache', `${name}.report`);
  fs.mkdirSync(path.dirname(report), { recursive: true });
  fs.rmSync(report, { force: true });
  const ok = SUITES[name].run(report);
  // A skipped test counts as failed, and so does a suite that stops without a report.
  const [good, bad] = fs.existsSync(report)
    ? SUITES[name].count(fs.readFileSync(report, 'utf8'))
    : [0, 1];
  passed += good;
  failed += ok ? bad : Math.max(bad, 1);
}
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed ? 1 : 0);
