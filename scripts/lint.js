/** Runs every linter and type checker. With --fix they mend what they can. */
import { attempt, fail } from './project.js';
import { setup } from './setup.js';

await setup({ browser: false });

const fix = process.argv.includes('--fix') ? ['--fix'] : [];
const checks = [
  ['eslint', '.', '--max-warnings=0', ...fix],
  ['stylelint', '**/*.css', '--ignore-path=.gitignore', ...fix],
  ['prettier', '.', '--log-level=warn', fix.length ? '--write' : '--check'],
  ['tsc'],
  ['madge', '--circular', '--no-spinner', '--extensions=ts', '--exclude=^generated', 'src'],
  ['ruff', 'check', ...fix],
  ['ruff', 'format', ...(fix.length ? [] : ['--check'])],
  ['mypy']
];
const failed = checks.filter(([tool, ...args]) => !attempt(tool, args));
if (failed.length) {
  fail(`These checks failed: ${failed.map(([tool]) => tool).join(', ')}`);
}
